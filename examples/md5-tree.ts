// Prints the MD5 of every file under a folder, as md5sum does: eight files at a time, up to the first error.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { Stream } from "gopipes";

async function* filesUnder(dir: string): AsyncGenerator<string> {
  for (const entry of await readdir(dir, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* filesUnder(join(dir, entry.name));
    else if (entry.isFile()) yield join(dir, entry.name);
  }
}

async function md5Of(path: string, signal: AbortSignal): Promise<string> {
  const hash = createHash("md5");
  for await (const chunk of createReadStream(path, { signal })) hash.update(chunk);
  return hash.digest("hex");
}

/** As md5sum has it, a name that would break its line is escaped, and the line then starts with a backslash. */
function lineFor(path: string, md5: string): string {
  const name = path.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  return `${name === path ? "" : "\\"}${md5}  ${name}\n`;
}

// An error anywhere stops the walk, and aborts the reads under way through their signal.
await Stream.from(filesUnder(process.argv[2] ?? "."))
  .map(async (path, { signal }) => lineFor(path, await md5Of(path, signal)), { concurrency: 8 })
  .into(process.stdout)
  .catch((error: Error) => {
    console.error(`md5-tree: ${error.message}`);
    process.exitCode = 1;
  });
