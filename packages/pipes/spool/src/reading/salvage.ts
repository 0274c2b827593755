// Segments that the tree no longer leads to. Its newest pages are often the file's last, so a file that is cut
// short loses them first. Older copies of the leaves may be left, and a large segment is known by its checksum.
// Nothing says whether such a segment had been delivered.
import { countIn, idIn, kindOf } from "../keys.js";
import { measure, Segment } from "../segment.js";
import type { Listed } from "./examine.js";
import type { Extent, Pages } from "./pages.js";

/** All that is not among `listed`: first those whose place in the queue is known, in order, and then the others. */
export function* salvage(pages: Pages, listed: readonly Listed[]): Generator<Segment> {
  const named = new Map<number, { readonly count: number; readonly copies: Extent[] }>();
  const settled = new Map<number, Buffer>();
  const large = new Map<number, Extent>();
  for (const found of pages.scan()) {
    if (!("key" in found)) large.set(found.at, found);
    else if (found.value && kindOf(found.key) === "settled") {
      const id = idIn(found.key);
      settled.set(id, union(pages.read(found.value), settled.get(id)));
    } else if (found.value && kindOf(found.key) === "segment") {
      const id = idIn(found.key);
      if (!named.has(id)) named.set(id, { count: countIn(found.key), copies: [] });
      named.get(id)?.copies.push(found.value);
    }
  }

  for (const { copies } of named.values()) for (const { at } of copies) large.delete(at);
  for (const { id } of listed) named.delete(id);
  for (const [id, { count, copies }] of [...named].sort(([a], [b]) => a - b)) {
    const segments = copies.map((copy) => new Segment(id, count, pages.read(copy), settled.get(id)));
    yield* segments.filter(({ intact }) => intact).slice(0, 1);
  }
  for (const extent of large.values()) {
    const bytes = pages.read(extent);
    const shape = measure(bytes);
    if (shape) yield new Segment(0, shape.count, bytes.subarray(0, shape.size), undefined);
  }
}

/** A record that any copy calls settled is so. */
function union(bits: Buffer, others: Buffer | undefined): Buffer {
  for (const [index, byte] of others?.entries() ?? []) bits[index] = (bits[index] ?? 0) | byte;
  return bits;
}
