/** A static server for one folder, on the loopback address only. */
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, relative, sep } from "node:path";

const HOST = "127.0.0.1";

const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".csv": "text/csv",
  ".html": "text/html; charset=utf-8",
  ".ico": "image/x-icon",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".woff2": "font/woff2",
};

function fileOf(folder: string, url: string): string {
  const path = decodeURIComponent(new URL(`http://${HOST}${url}`).pathname);
  const file = join(folder, path.endsWith("/") ? `${path}index.html` : path);
  if (relative(folder, file).split(sep)[0] === "..") throw new Error("Outside the folder.");
  return file;
}

async function answer(folder: string, request: IncomingMessage, response: ServerResponse) {
  if (request.method !== "GET" && request.method !== "HEAD") {
    response.writeHead(405, { Allow: "GET, HEAD" }).end();
    return;
  }
  try {
    const file = fileOf(folder, request.url ?? "/");
    const body = await readFile(file);
    const type = TYPES[extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(body);
  } catch {
    response.writeHead(404, { "Content-Type": TYPES[".txt"] }).end("There is no such page.\n");
  }
}

/** Resolves with the site's address. Port 0 takes any free port. */
export function serve(folder: string, port: number): Promise<string> {
  const server = createServer((request, response) => answer(folder, request, response));
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, HOST, () => {
      resolve(`http://${HOST}:${(server.address() as AddressInfo).port}/`);
    });
  });
}
