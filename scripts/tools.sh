# shellcheck shell=bash
# Finds the tools that build.sh needs. On Debian and Ubuntu it installs those that are missing;
# elsewhere it says how to get them. Messages go to standard error.

OLDEST_NODE=20

say() { printf '%s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }

# Prints "debian" or "ubuntu" for those systems and their derivatives, and "other" otherwise.
system_family() {
  local ids=""
  if has apt-get && [[ -r /etc/os-release ]]; then ids=$(grep -E '^ID(_LIKE)?=' /etc/os-release); fi
  case $ids in
    *ubuntu*) echo ubuntu ;;
    *debian*) echo debian ;;
    *) echo other ;;
  esac
}

has_recent_node() {
  has node && (($(node -p 'parseInt(process.versions.node)') >= OLDEST_NODE))
}

has_sanitizers() {
  has clang && clang -x c -fsanitize=address,undefined -o /dev/null - 2>/dev/null \
    <<<'int main(void) { return 0; }'
}

# Without snap, Ubuntu's browser packages leave a command that only complains, so each is tried.
has_browser() {
  local command
  for command in "$@"; do
    if [[ -n $command ]] && "$command" --version >/dev/null 2>&1; then return; fi
  done
  return 1
}

has_tool() {
  case $1 in
    sanitizers) has_sanitizers ;;
    chromium)
      has_browser "${CHROMIUM:-}" chromium chromium-browser google-chrome google-chrome-stable \
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
      ;;
    firefox)
      has_browser "${FIREFOX:-}" firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox
      ;;
    *) has "$1" ;;
  esac
}

advice() {
  case $1 in
    node | npm) echo "Node.js $OLDEST_NODE or later, with npm: https://nodejs.org/en/download" ;;
    emcc) echo "Emscripten: 'brew install emscripten', or https://emscripten.org/docs/getting_started" ;;
    clang | clang-tidy) echo "$1: 'brew install llvm', or https://releases.llvm.org" ;;
    sanitizers) echo "clang's sanitizer runtime (compiler-rt), which comes with LLVM" ;;
    chromium) echo "Chromium or Chrome: on the PATH, or with \$CHROMIUM set to its path" ;;
    pdftoppm) echo "Poppler: 'brew install poppler', or your system's poppler-utils" ;;
    firefox) echo "Firefox: on the PATH, or with \$FIREFOX set to its path" ;;
    *) echo "$1: 'brew install $1', or your system's package of that name" ;;
  esac
}

packages_of() {
  case $(system_family):$1 in
    *:node) echo nodejs ;;
    *:emcc) echo emscripten ;;
    *:pdftoppm) echo poppler-utils ;;
    *:sanitizers) sanitizer_packages ;;
    debian:firefox) echo firefox-esr ;;
    ubuntu:chromium) echo chromium-browser ;;
    *) echo "$1" ;;
  esac
}

# Older releases keep the runtime inside clang's own packages. Linking also needs the C library.
sanitizer_packages() {
  local version
  version=$(clang -dumpversion)
  local runtime="libclang-rt-${version%%.*}-dev"
  if apt-cache show "$runtime" >/dev/null 2>&1; then echo "$runtime"; fi
  echo libc6-dev
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@")
  if ((EUID == 0)); then "${command[@]}" >&2; else sudo "${command[@]}" >&2; fi
}

can_install() { [[ $(system_family) != other ]] && { ((EUID == 0)) || has sudo; }; }

install_tools() {
  local tool package packages=()
  for tool in "$@"; do
    for package in $(packages_of "$tool"); do packages+=("$package"); done
  done
  say "Installing with apt-get: ${packages[*]}"
  # One unreachable source fails the update, though the others may have all that is needed.
  apt_get update || true
  apt_get install -y --no-install-recommends "${packages[@]}"
}

give_up() {
  say "Please install the following, then run this command again."
  local tool
  for tool in "$@"; do say "  - $(advice "$tool")"; done
  exit 1
}

# Prints those of its arguments that are not installed.
missing_tools() {
  local tool
  for tool in "$@"; do has_tool "$tool" || printf '%s ' "$tool"; done
}

need() {
  local missing
  read -r -a missing <<<"$(missing_tools "$@")"
  if ((${#missing[@]} > 0)) && can_install; then
    install_tools "${missing[@]}" || true
    read -r -a missing <<<"$(missing_tools "$@")"
  fi
  if ((${#missing[@]} > 0)); then give_up "${missing[@]}"; fi
}

# Debian 12 and Ubuntu 24.04 package Node 18. Their npm can fetch a newer one, for this folder only.
need_node() {
  local private="$PWD/build/node"
  if ! has_recent_node; then PATH="$private/node_modules/.bin:$PATH"; fi
  need node npm
  if has_recent_node; then return; fi
  say "Node.js $(node --version) is too old. Installing Node.js 22 from npm into build/node."
  mkdir -p "$private"
  npm install --prefix "$private" --no-audit --no-fund node@22 >&2 || true
  hash -r
  has_recent_node || give_up node
}

# Homebrew keeps LLVM off the PATH. It goes first, since Apple's own clang has no libFuzzer.
prefer_homebrew_llvm() {
  local prefix
  if has brew && prefix=$(brew --prefix llvm 2>/dev/null) && [[ -x $prefix/bin/clang ]]; then
    PATH="$prefix/bin:$PATH"
  fi
}

# Ubuntu's Chromium is a snap with a /tmp of its own, and the tests hand it files and take its
# downloads. Snap makes this folder when the browser first runs, as it has in has_browser.
share_files_with_snap() {
  local common=~/snap/chromium/common
  if [[ -d $common ]]; then export TMPDIR=$common; fi
}

# npm rewrites its hidden lockfile on every install, so its age tells whether one is due.
need_packages() {
  if [[ -x node_modules/.bin/tsx && ! package-lock.json -nt node_modules/.package-lock.json ]]; then
    return
  fi
  say "Installing npm packages."
  npm ci --include=dev --ignore-scripts --no-audit --no-fund >&2
}
