/** Finds things by name, and says what to write when a name is unknown. */

/** The message for a name that isn't among the known ones. */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const near = known.find((candidate) => plain(candidate) === plain(name));
  if (near) return `There is no ${kind} \`${name}\`; did you mean \`${near}\`?`;
  const listed = known.slice(0, 30).join(", ") + (known.length > 30 ? ", …" : "");
  return `There is no ${kind} \`${name}\`. Choose from: ${listed}.`;
}

export function lookUp<T>(kind: string, name: string, choices: Record<string, T>): T {
  if (Object.hasOwn(choices, name)) return choices[name];
  throw new RangeError(unknownName(kind, name, Object.keys(choices)));
}
