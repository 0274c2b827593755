import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import type { Codec, DecodeError } from "../src/index.js";

export const SEEDED = { seed: 6, numRuns: runs(150) };

/** Chunk sizes, which `cut` uses in turn. */
export const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 300 })), {
  minLength: 1,
});

export function cut(bytes: Uint8Array | string, by: number[]) {
  const whole = Buffer.from(bytes);
  const chunks: Buffer[] = [];
  for (let at = 0; at < whole.length; at += chunks.at(-1)!.length)
    chunks.push(whole.subarray(at, at + by[chunks.length % by.length]!));
  return chunks;
}

/** The values and errors of `bytes`. Each chunk is wiped after use, since a decoder only borrows it. */
export function decode<T>(codec: Codec<T>, bytes: Uint8Array | string, by = [Infinity]) {
  const records: (T | DecodeError)[] = [];
  const decoder = codec.decoder({ value: (v) => records.push(v), refuse: (error) => records.push(error) });
  for (const chunk of cut(bytes, by)) {
    decoder.write(chunk);
    chunk.fill(0);
  }
  decoder.end();
  return records;
}

/** The ways in which one text gets saved. */
export const SAVED: Record<string, (text: string) => Buffer> = {
  "UTF-8": (text) => Buffer.from(text),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "UTF-16 and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "blank lines": (text) => Buffer.from(`\n${text.replaceAll("\n", "\n\n \t\n")}`),
  "no last newline": (text) => Buffer.from(text.slice(0, -1)),
  "a mark on each line": (text) => Buffer.from(text.replaceAll("\n", "\n\ufeff")),
};
