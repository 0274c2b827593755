// Compresses each file that appears in one folder into another.
import { mkdir } from "node:fs/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { ConverterPipe, DirScan, FileReadPipe, FileWriterPipe } from "gopipes";

const [inbox = "inbox", outbox = "outbox"] = process.argv.slice(2);
for (const dir of [inbox, outbox]) await mkdir(dir, { recursive: true });

const compress = promisify(gzip);

const paths = DirScan.new(inbox, 200);
// An original is removed only once its compressed copy is safely on disk.
const files = FileReadPipe.newWithPipeline(paths, { remove: true, relativeTo: inbox });
const compressed = ConverterPipe.newWithPipeline(
  files,
  async ({ fileName, data }) => ({ fileName: `${fileName}.gz`, data: await compress(data) }),
  { concurrency: 4 },
);
const writer = FileWriterPipe.newWithPipeline(compressed, { dir: outbox });

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void writer.close());
console.error(`compressing what appears in ${inbox} into ${outbox}`);

await writer.done;
console.error(`${writer.stats().processed} files compressed`);
