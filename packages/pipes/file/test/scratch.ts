import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { gunzipSync } from "node:zlib";
import { folder } from "@gopipes/test-support/folder";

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
  const probe = join(folder(), "probe");
  const touch = () => (writeFileSync(probe, "x"), statSync(probe, { bigint: true }).ctimeNs);
  for (const start = touch(); touch() === start;);
}

/** As `contents`, with each `.gz` file's text inflated. */
export function inflated(dir: string) {
  const text = (name: string) => gunzipSync(readFileSync(join(dir, name))).toString();
  const entries = Object.entries(contents(dir));
  return Object.fromEntries(entries.map(([name, raw]) => [name, name.endsWith(".gz") ? text(name) : raw]));
}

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
