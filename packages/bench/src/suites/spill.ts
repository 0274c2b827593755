import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { crc32 } from "node:zlib";
import { bytePipe, spillBuffer } from "@gopipes/io";
import type { Run, Suite } from "../suite.js";

const BYTES = 2 ** 31;
const CHUNK_SIZE = 65_536;

/** Each chunk is new memory, so a contender that kept them would show it. */
function* chunks(): Generator<Buffer> {
  for (let i = 0; i < BYTES / CHUNK_SIZE; i++) yield Buffer.alloc(CHUNK_SIZE, `${i},`);
}

async function readBack(reader: Readable): Promise<Run> {
  let bytes = 0;
  let checksum = 0;
  for await (const chunk of reader as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    checksum = crc32(chunk, checksum);
  }
  return { score: (process.resourceUsage().maxRSS * 1024) / 1e6, proof: `${bytes} bytes, CRC ${checksum}` };
}

export const suite: Suite = {
  title: "2 GiB, all written before any is read",
  unit: "MB of memory at the peak (less is better)",
  baselines: ["a temporary file"],
  contenders: {
    async "gopipes bytePipe with spillBuffer"() {
      const { reader, writer } = bytePipe({ buffer: spillBuffer() });
      await pipeline(chunks(), writer);
      return readBack(reader);
    },
    async "a temporary file"() {
      const dir = await mkdtemp(join(tmpdir(), "gopipes-bench-"));
      try {
        await pipeline(chunks(), createWriteStream(join(dir, "bytes")));
        return await readBack(createReadStream(join(dir, "bytes")));
      } finally {
        await rm(dir, { recursive: true });
      }
    },
  },
};
