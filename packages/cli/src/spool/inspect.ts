// `gopipes spool check` and `export`. Each gives its exit code.
import { formatEvent } from "@gopipes/codecs";
import { printable } from "@gopipes/core/author";
import { FileAppendPipe } from "@gopipes/file";
import { inspectSpool, type SpoolInspection } from "@gopipes/spool";
import { readerLeft, STANDARD_OUTPUT } from "../output.js";
import { counted, ExitCode, say } from "../terminal.js";

const EXPORT = '"gopipes spool export" writes out what can be read; then ';
const RESTART = "restore the folder, or move it aside so that ingest makes a new spool";

export async function checkSpool(dir: string): Promise<number> {
  const found = await inspectSpool(dir);
  const { readable, damage } = found;
  const line =
    damage === undefined
      ? `is sound, and holds ${counted(readable, "event")}`
      : `is damaged: ${tally(found)}`;
  await print((send) => send(printable(`the spool "${dir}" ${line}`)));
  if (damage !== undefined) say(`error: ${damage}; ${readable > 0 ? EXPORT : ""}${RESTART}`);
  return damage === undefined ? ExitCode.ok : ExitCode.failure;
}

export async function exportSpool(dir: string): Promise<number> {
  const found = await print((send) => inspectSpool(dir, (value) => send(formatEvent(plain(value) ?? null))));
  if (found === undefined) return ExitCode.ok;
  const { readable, damage } = found;
  if (damage !== undefined) say(`error: the spool "${dir}" is damaged, as ${damage}: ${tally(found)}`);
  say(`exported ${counted(readable, "event")}`);
  return damage === undefined ? ExitCode.ok : ExitCode.failure;
}

/** Gives what `work` does once its lines are written, or `undefined` if their reader has left. */
async function print<T>(work: (send: (line: string) => Promise<void>) => Promise<T>): Promise<T | undefined> {
  const pipe = FileAppendPipe.new<string>(STANDARD_OUTPUT, { onDrop() {} });
  try {
    const working = work((line) => pipe.inChan.send(line)).finally(() => pipe.close({ timeout: Infinity }));
    return (await Promise.all([working, pipe.done]))[0];
  } catch (error) {
    if (readerLeft(error, [{ path: "-", holds: "events", pipe }])) return undefined;
    throw error;
  }
}

function tally({ stored, readable, salvaged }: SpoolInspection): string {
  const held =
    stored === undefined ? "it is not known how many events it held" : `it held ${counted(stored, "event")}`;
  const doubt = `, of which ${salvaged} were found outside its index, and can be repeats or out of order`;
  return `${held}, and ${readable} can be read${salvaged > 0 ? doubt : ""}`;
}

/** A program's spool can hold what JSON would write as `{}`. */
function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null || value instanceof Date || Buffer.isBuffer(value))
    return value;
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) return Array.from(value, plain);
  if (value instanceof ArrayBuffer) return Buffer.from(value);
  if (value instanceof DataView) return Buffer.from(value.buffer);
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}
