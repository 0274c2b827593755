import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { gunzipSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";

/** A folder that lasts as long as the test. */
export function scratch() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "gopipes-file-")));
  onTestFinished(() => rmSync(dir, { recursive: true }), 120_000);
  return dir;
}

/** Writes files, given by their paths within `dir`, and returns `dir`. */
export function put(dir: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
  return dir;
}

/** The text of every regular file under `dir`, dot files included. */
export function contents(dir: string) {
  const paths = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.sort().map((path) => [relative(dir, path), readFileSync(path, "utf8")]));
}

/** An `onDrop`, and what it has heard. */
export function dropLog() {
  const drops: { item: unknown; reason: string; message: string | undefined }[] = [];
  const onDrop = (item: unknown, reason: string, error?: unknown) =>
    void drops.push({ item, reason, message: (error as Error | undefined)?.message });
  return { drops, onDrop };
}

/** Runs `work` with `path` set to `mode`, as a user who is bound by that. Root is not. */
export async function withMode(path: string, mode: number, work: () => Promise<unknown>) {
  const isRoot = process.geteuid?.() === 0;
  chmodSync(dirname(path), 0o777);
  chmodSync(path, mode);
  if (isRoot) process.seteuid?.(65534);
  try {
    await work();
  } finally {
    if (isRoot) process.seteuid?.(0);
    chmodSync(path, 0o755);
  }
}

/** Returns once the file system's clock, which may move in steps of some milliseconds, has moved. */
export function tickFileTime() {
  const probe = join(scratch(), "probe");
  const touch = () => (writeFileSync(probe, "x"), statSync(probe, { bigint: true }).ctimeNs);
  for (const start = touch(); touch() === start;);
}

/** As `contents`, with each `.gz` file's text inflated. */
export function inflated(dir: string) {
  const text = (name: string) => gunzipSync(readFileSync(join(dir, name))).toString();
  const entries = Object.entries(contents(dir));
  return Object.fromEntries(entries.map(([name, raw]) => [name, name.endsWith(".gz") ? text(name) : raw]));
}

/** The process's warnings, from now until the test ends. */
export function warnings() {
  const said: unknown[] = [];
  const spy = vi.spyOn(process, "emitWarning").mockImplementation((message) => void said.push(message));
  onTestFinished(() => spy.mockRestore());
  return said;
}

export const until = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 2 });

/** How many of this process's descriptors lead below `dir`. Only on Linux. */
export function openBelow(dir: string) {
  return readdirSync("/proc/self/fd").filter((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).startsWith(`${dir}/`);
    } catch {
      return false;
    }
  }).length;
}
