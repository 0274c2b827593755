import { refuse } from "@gopipes/core/author";
import { lines } from "@gopipes/io";

export interface Frame {
  /** A string stands for its UTF-8. */
  readonly data: string | Uint8Array;
  /** In bytes. */
  readonly size: number;
}

const LF = 0x0a;
const CR = 0x0d;
const TEXT = /* @__PURE__ */ lines();

/** The default codec. It refuses an item that a reader of lines would take for two. */
export const LINE = {
  encode(item: unknown): string | Uint8Array {
    if (typeof item === "string") return TEXT.encode(item);
    if (!(item instanceof Uint8Array)) refuse("With no codec, an item", "a string or a Uint8Array", item);
    if (item.includes(LF) || item.includes(CR)) refuse("A line", "bytes with no line break", item);
    const line = Buffer.allocUnsafe(item.length + 1);
    line.set(item);
    line[item.length] = LF;
    return line;
  },
};

export function sizeOf(data: string | Uint8Array): number {
  if (typeof data === "string") return Buffer.byteLength(data);
  if (data instanceof Uint8Array) return data.length;
  return refuse("What a codec encodes", "a string or a Uint8Array", data);
}

export function gather(frames: readonly Frame[]): Buffer {
  const bytes = Buffer.allocUnsafe(frames.reduce((sum, { size }) => sum + size, 0));
  let at = 0;
  for (const { data, size } of frames) {
    if (typeof data === "string") bytes.write(data, at);
    else bytes.set(data, at);
    at += size;
  }
  return bytes;
}
