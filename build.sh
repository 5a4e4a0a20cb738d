#!/usr/bin/env bash
# Builds, serves, tests or benchmarks mcmc-lab, first installing whatever that needs.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/tools.sh
source scripts/tools.sh

usage() {
  cat <<'END'
Usage: ./build.sh                    build into dist/
       ./build.sh serve [--port N]   build, then serve the site to this computer
       ./build.sh test               build, then run every check and test
       ./build.sh bench [arguments]  build, then measure speed
END
}

build() {
  need_node
  need emcc "$@"
  need_packages
  node --import tsx scripts/build.ts
}

failed=()

# A failed check doesn't stop the rest, so that one run shows everything there is to mend.
check() {
  say "== $1"
  "${@:2}" || failed+=("$1")
}

format_c() {
  find wasm tests -name '*.[ch]' -print0 | xargs -0 node_modules/.bin/clang-format --dry-run --Werror
}

lint_c() {
  find wasm tests -name '*.c' -print0 |
    xargs -0 -P "$1" -I{} clang-tidy --quiet {} -- -std=c11 -Iwasm 2>&1 |
    sed '/^[0-9]* warnings* generated\.$/d'
}

run_tests() {
  find tests -name '*.test.js' -print0 | sort -z |
    xargs -0 node --import tsx --test --test-concurrency="$1" --test-reporter=spec
}

test_all() {
  prefer_homebrew_llvm
  build clang clang-tidy shellcheck chromium firefox pandoc git pdftoppm
  need sanitizers
  share_files_with_snap
  local cores
  cores=$(node -p 'Math.min(os.availableParallelism(), 4)')
  check Biome node_modules/.bin/biome ci --error-on-warnings --colors=off
  check TypeScript node_modules/.bin/tsc
  check clang-format format_c
  check clang-tidy lint_c "$cores"
  check shellcheck shellcheck -x build.sh .ci/run scripts/*.sh
  # Browser tests spend part of their time waiting for frames.
  check tests run_tests $((cores + 1))
  if ((${#failed[@]} > 0)); then
    say "Failed: ${failed[*]}"
    exit 1
  fi
  say "Everything passed."
}

case ${1:-build} in
  build) build ;;
  serve)
    build
    exec node dist/cli.js "${@:2}"
    ;;
  test) test_all ;;
  bench)
    build
    exec node --import tsx tests/bench/run.js "${@:2}"
    ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
