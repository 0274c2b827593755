import { Buffer } from "node:buffer";
import { unencodable } from "../encodable.js";

/**
 * Joins lines, in order, into as few datagrams as hold them. The default size fits an Ethernet frame.
 *
 * @throws RangeError, before anything is returned, if one line alone is longer than `maxBytes`.
 * @example
 * batchStatsd(["a:1|c", "b:2|c", "c:3|c"], 11); // ["a:1|c\nb:2|c", "c:3|c"]
 */
export function batchStatsd(lines: Iterable<string>, maxBytes = 1432): string[] {
  if (!Number.isInteger(maxBytes) || maxBytes < 1)
    throw unencodable("maxBytes", "an integer of 1 or more", maxBytes);
  if (typeof lines === "string") throw unencodable("lines", "a list of strings", lines);
  const batches: string[][] = [];
  let room = 0;
  for (const line of lines) {
    const size = Buffer.byteLength(line);
    if (size > maxBytes)
      throw unencodable(`a line of ${size} bytes`, `at most maxBytes (${maxBytes}) long`, line);
    if (size >= room) {
      batches.push([line]);
      room = maxBytes - size;
    } else {
      batches.at(-1)?.push(line);
      room -= size + 1;
    }
  }
  return batches.map((batch) => batch.join("\n"));
}
