/** As much XML as a workbook needs, in one pass. Node has no DOMParser, and a sheet can be huge. */

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const patterns = new Map<string, RegExp>();

function pattern(source: string): RegExp {
  if (!patterns.has(source)) patterns.set(source, new RegExp(source, "g"));
  return patterns.get(source) as RegExp;
}

/** Each element of that name, in any namespace. They must not be nested in one another. */
export function* elements(xml: string, name: string): Generator<{ tag: string; inner: string }> {
  const opening = pattern(
    `<((?:\\w+:)?${name})(?=[\\s/>])[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*>`,
  );
  for (let at = 0; ; ) {
    opening.lastIndex = at;
    const match = opening.exec(xml);
    if (!match) return;
    const [tag, fullName] = match;
    const start = match.index + tag.length;
    at = tag.endsWith("/>") ? start : xml.indexOf(`</${fullName}>`, start);
    if (at < 0) throw new Error("This workbook is damaged: one of its parts ends too soon.");
    yield { tag, inner: xml.slice(start, at) };
  }
}

export function attribute(tag: string, name: string): string | undefined {
  const assignment = pattern(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  assignment.lastIndex = 0;
  const match = assignment.exec(tag);
  return match ? unescapeXml(match[1] ?? match[2]) : undefined;
}

/** Also undoes _x000D_, which is how a workbook writes a control character. */
export function unescapeXml(text: string): string {
  return text.replace(/&(#?)(\w{1,8});|_x([\dA-F]{4})_/g, (whole, isCode, name, hexadecimal) => {
    if (!isCode && !hexadecimal) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
    const code = Number(hexadecimal ? `0x${hexadecimal}` : `0${name}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
