/** Writes the types and constants of the engine's binding, from the C that it binds. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const camelCase = (name: string): string =>
  name.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** `double *out` is filled by the call. Any other array is copied in. */
function argumentType(type: string, name: string): string {
  if (type === "const char *") return "string | null";
  if (type.endsWith("double *")) return name === "out" ? "Output" : "ArrayLike<number>";
  if (type.startsWith("Mcmc") && !type.endsWith("*")) return `ValueOf<typeof ${type}>`;
  return resultType(type);
}

function resultType(type: string): string {
  if (type === "const char *") return 'Pointer<"json">';
  if (type.endsWith("*")) return `Pointer<"${type.slice(0, -2)}">`;
  const known = { int: "number", double: "number", bool: "boolean | 0 | 1", void: "void" }[type];
  if (!known) throw new Error(`mcmc.h uses the type \`${type}\`, which the binding doesn't know.`);
  return known;
}

function signature([, result, name, list]: RegExpMatchArray): string {
  const declared = list === "void" ? [] : list.split(",");
  const parameters = declared.map((each) => {
    const [, type, own] = each.trim().match(/^(.*?) ?(\w+)$/) ?? [];
    return `${own}_: ${argumentType(type, own)}`;
  });
  return `  ${name}(${parameters.join(", ")}): ${resultType(result.trim())};`;
}

function enumeration([, body, name = "ENGINE_LIMITS"]: RegExpMatchArray): string {
  const members = Array.from(body.matchAll(/MCMC_(\w+)(?: = (\d+))?/g));
  const entries = members.map(([, member, value], i) => `${camelCase(member)}: ${value ?? i}`);
  return `export const ${name} = { ${entries.join(", ")} } as const;`;
}

const header = readFileSync("wasm/mcmc.h", "utf8").replace(/\/\/.*|#.*/g, "");
const code = header.replace(/\s+/g, " ");
const samplers = readdirSync("wasm/samplers").flatMap(
  (file) =>
    readFileSync(`wasm/samplers/${file}`, "utf8").match(/const Sampler \w+ = \{\s*("\w+")/)?.[1] ??
    [],
);
const binding = [
  "export type Pointer<To> = number & { readonly to: To };",
  "type ValueOf<Constants> = Constants[keyof Constants];",
  "type Output = { readonly room: number };",
  ...Array.from(code.matchAll(/enum \{(.*?)\} ?(\w+)?;/g), enumeration),
  "export interface Functions {",
  ...Array.from(code.matchAll(/MCMC_API (.*?)mcmc_(\w+)\((.*?)\);/g), signature),
  "}",
];
mkdirSync("build/embedded", { recursive: true });
writeFileSync("build/embedded/binding.ts", `${binding.join("\n")}\n`);
writeFileSync("build/embedded/samplers.ts", `export type SamplerName = ${samplers.join(" | ")};\n`);
