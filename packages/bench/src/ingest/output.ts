import { createReadStream } from "node:fs";
import type { Corpus, Fields } from "../corpus/corpus.js";

/** What a run that has counted its events can claim. */
export const proof = "each line that was checked has its datagram's fields";

/** A prime, so that other datagrams are checked on each pass through a corpus. */
const CHECK_EVERY = 499;
const LF = 10;

/** Counts the whole lines in a file's first `size` bytes, and throws unless a sample of them are right. */
export async function countEvents(path: string, size: number, corpus: Corpus): Promise<number> {
  if (size === 0) return 0;
  let count = 0;
  let rest = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { end: size - 1, highWaterMark: 2 ** 20 })) {
    const bytes = Buffer.concat([rest, chunk as Buffer]);
    let start = 0;
    for (let end = bytes.indexOf(LF); end >= 0; start = end + 1, end = bytes.indexOf(LF, start)) {
      if (count++ % CHECK_EVERY === 0) check(bytes.toString("utf8", start, end), corpus);
    }
    rest = bytes.subarray(start);
  }
  return count;
}

function check(line: string, corpus: Corpus): void {
  const { receivedAt, source, ...fields } = JSON.parse(line) as Fields;
  if (Date.parse(String(receivedAt)) > 0 && String(source).startsWith("127.") && corpus.holds(fields)) return;
  throw new Error(`a receiver wrote fields that no datagram has: ${line}`);
}
