/** A lab's whole state as a URL fragment: #lab=<version>.<JSON, deflated, in base64url>. */
import { LIMITS } from "../engine/limits.ts";
import type { LabState } from "../state/state.ts";
import { checkVersion, damaged, stateFrom, toJson, VERSION } from "./version.ts";

const LIMIT = `the limit for an unpacked link is ${LIMITS.linkBytes / 1e6} MB`;
/** Chromium opens no address over 2 MiB, and Firefox none over 1 MiB. */
const LONGEST_LINK = 1_000_000;
/** Deflate packs at most 1,032 bytes into one, so a piece this long unpacks to about 1 MB. */
const PIECE_LENGTH = 1024;

export interface Link {
  packed: string;
  /** Which of the page's labs it is for: its id, or its position from 1. */
  at: string;
  /** The page's own fragment when the link was made, such as a slide's number. */
  place?: string;
}

/** Undefined if the fragment is not a lab's. */
export function parseFragment(fragment: string): Link | undefined {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const packed = fields.get("lab");
  // A bare #lab is an ordinary anchor.
  if (packed === null || !fragment.includes("lab=")) return undefined;
  const place = fields.get("place");
  return { packed, at: fields.get("at") ?? "1", ...(place && { place }) };
}

export async function toFragment(state: LabState, at = "1", place?: string): Promise<string> {
  const json = new Blob([toJson(state)]);
  const refusal = (why: string): RangeError =>
    new RangeError(`This lab is too large for a link: ${why}. Save it as a file instead.`);
  if (json.size > LIMITS.linkBytes) throw refusal(LIMIT);
  const stream = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > LONGEST_LINK) throw refusal("browsers open no address of over 1 MB");
  const packed = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const target = at === "1" ? "" : `&at=${encodeURIComponent(at)}`;
  return `#lab=${VERSION}.${packed}${target}${place ? `&place=${encodeURIComponent(place)}` : ""}`;
}

/** Gives up, with undefined, as soon as the text passes the limit. */
async function inflate(base64url: string): Promise<string | undefined> {
  const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      const piece = binary.slice(at, at + PIECE_LENGTH);
      at += PIECE_LENGTH;
      if (piece) controller.enqueue(Uint8Array.from(piece, (letter) => letter.charCodeAt(0)));
      else controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= LIMITS.linkBytes; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(parts).text();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

/** Rejects with a message for the reader if the link is damaged, too new or too large. */
export async function unpack({ packed }: Link): Promise<LabState> {
  const [, version, body] = packed.match(/^(\d+)\.([\w-]*)/) ?? [];
  checkVersion(Number(version), "link");
  const json = await inflate(body).catch((cause) => Promise.reject(damaged("link", cause)));
  if (json === undefined) throw new RangeError(`This link was not opened: ${LIMIT}.`);
  return stateFrom("link", () => JSON.parse(json));
}
