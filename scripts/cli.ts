/** The `mcmc-lab` command: serves our course, or starts, serves and builds a teacher's own. */
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { toError } from "../web/engine/errors.ts";
import { lookUp } from "../web/engine/suggest.ts";
import { checkCourse } from "./course/checks/index.ts";
import { courseFile, readCourse, withLessons } from "./course/course.ts";
import { withOpenings } from "./course/openings.ts";
import { writeNew, writeSite } from "./course/output.ts";
import { Preview } from "./course/preview.ts";
import { scormPackage, writePackage } from "./course/scorm.ts";
import { siteFiles } from "./course/site.ts";
import { starterFiles } from "./course/starter.ts";
import { folderReader, type Reader, serve } from "./serve.ts";

const USUAL_PORT = 8000;
const USAGE = `Usage: mcmc-lab [--port NUMBER]            serve our course
       mcmc-lab new DIR                    write a small course of your own
       mcmc-lab serve DIR [--port NUMBER]  serve it, and rebuild it as you edit
       mcmc-lab build DIR --out SITE       check it, and write its site
       mcmc-lab build [DIR] --scorm FILE.zip
                                           package it, or ours, for a learning platform

With --lessons ID,ID a build takes only those lessons.
A course is served to this computer only. The port is --port, else $PORT,
else ${USUAL_PORT} or any free one if that is taken.`;

const OPTIONS = {
  port: { type: "string", short: "p" },
  out: { type: "string" },
  scorm: { type: "string" },
  lessons: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

interface Command {
  options: (keyof Values)[];
  /** Resolves with its last words. */
  run(folder: string, values: Values): Promise<string>;
}

/** A mistake in the command itself, after which the usage is shown. */
class UsageError extends Error {}

async function listen(read: Reader, values: Values, base?: string): Promise<string> {
  const port = values.port ?? (process.env.PORT || undefined);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)) {
    throw new UsageError(`The port must be a whole number from 0 to 65535, not "${port}".`);
  }
  const address = await serve(read, Number(port ?? USUAL_PORT), base).catch((error) => {
    if (port === undefined) return serve(read, 0, base);
    throw error.code === "EADDRINUSE" ? new UsageError(`Port ${port} is already in use.`) : error;
  });
  return `mcmc-lab is at ${address} (Ctrl+C stops it)`;
}

/** Our site is the folder that this file is built into. */
const SERVE_OURS: Command = {
  options: ["port"],
  run: (_, values) => listen(folderReader(fileURLToPath(new URL(".", import.meta.url))), values),
};

async function start(folder: string): Promise<string> {
  writeNew(folder, starterFiles());
  const quoted = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
  return `Wrote a course in ${folder}. To see it as you edit it:\n\n  npx mcmc-lab serve ${quoted}`;
}

async function preview(folder: string, values: Values): Promise<string> {
  // Browsers keep answers by address, so each course has a path of its own on the one port.
  const name = createHash("sha256")
    .update(realpathSync(courseFile(folder)))
    .digest("hex");
  const site = new Preview(folder, console.log);
  const said = await listen(async (path) => site.read(path), values, `/${name.slice(0, 6)}/`);
  // The address is said first.
  setImmediate(() => site.start());
  return said;
}

async function build(folder: string | undefined, { out, scorm, lessons }: Values): Promise<string> {
  if (!out && !scorm) {
    throw new UsageError("`build` needs --out, the folder to write the site in, or --scorm.");
  }
  if (scorm !== undefined && !/\.zip$/i.test(scorm)) {
    throw new UsageError(`--scorm takes the name of a .zip file to write, not "${scorm}".`);
  }
  const ids = lessons?.split(/[\s,]+/).filter(Boolean);
  if (ids?.length === 0) throw new UsageError("--lessons needs the id of at least one lesson.");
  const whole = readCourse(folder);
  const course = await withOpenings(ids ? withLessons(whole, ids) : whole);
  const files = out && siteFiles(course);
  const zip = scorm && scormPackage(course);
  const { mistakes, notes } = await checkCourse(course);
  for (const note of notes) console.error(note);
  if (mistakes.length > 0) throw new Error(mistakes.join("\n"));
  if (files) writeSite(out, files);
  if (zip) writePackage(scorm, zip);
  const said = [
    out && `Wrote the site in ${out}. Open its index.html, or copy the folder to any static host.`,
    scorm && `Wrote ${scorm}. Upload it to your learning platform as a SCORM package.`,
  ];
  return said.filter(Boolean).join("\n");
}

const COMMANDS: Record<string, Command> = {
  new: { options: [], run: start },
  serve: { options: ["port"], run: preview },
  build: { options: ["out", "scorm", "lessons"], run: build },
};

function readCommand(): () => Promise<string> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return async () => USAGE;
  const [name, folder, ...more] = positionals;
  const command = name === undefined ? SERVE_OURS : lookUp("command", name, COMMANDS);
  const packsOurs = values.scorm !== undefined && values.out === undefined;
  if (name && ((!folder && !packsOurs) || more.length > 0)) {
    throw new Error(`\`${name}\` takes one folder. Put quotes around a name that has a space.`);
  }
  const stray = Object.keys(values).find((key) => !command.options.includes(key as keyof Values));
  if (stray) throw new Error(`\`${name ?? "mcmc-lab"}\` takes no --${stray}.`);
  return () => command.run(folder, values);
}

let run: (() => Promise<string>) | undefined;
try {
  run = readCommand();
  console.log(await run());
} catch (error) {
  console.error(
    toError(error).message + (!run || error instanceof UsageError ? `\n\n${USAGE}` : ""),
  );
  process.exitCode = 1;
}
