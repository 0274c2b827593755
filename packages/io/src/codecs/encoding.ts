import { isAscii, isUtf8 } from "node:buffer";
import { refuse } from "@gopipes/core/author";

/** What it takes to find line ends in bytes, and to read whole lines. */
export interface Encoding {
  readonly name: string;
  /** Bytes to a code unit. */
  readonly width: 1 | 2;
  unitAt(bytes: Buffer, index: number): number | undefined;
  /** `undefined` if the bytes are not valid. */
  decode(bytes: Buffer): string | undefined;
}

const MARKS = [
  { name: "utf-8", mark: Buffer.of(0xef, 0xbb, 0xbf) },
  { name: "utf-16le", mark: Buffer.of(0xff, 0xfe) },
  { name: "utf-16be", mark: Buffer.of(0xfe, 0xff) },
];

/** The byte-order mark that `start` opens with, or `"unsure"` if that depends on bytes yet to come. */
export function findMark(start: Buffer): { name: string; mark: Buffer } | "unsure" | undefined {
  const found = MARKS.find(({ mark }) =>
    start.subarray(0, mark.length).equals(mark.subarray(0, start.length)),
  );
  return found && found.mark.length > start.length ? "unsure" : found;
}

/** The standard name for an encoding's label. */
export function checkEncoding(name: string, label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return refuse(name, 'a label that TextDecoder knows, such as "utf-16le" or "windows-1252"', label);
  }
}

export function encodingNamed(name: string): Encoding {
  const decode = name === "utf-8" ? decodeUtf8 : strictDecoder(name);
  if (name === "utf-16le") return { name, width: 2, unitAt: (bytes, at) => bytes.readUInt16LE(at), decode };
  if (name === "utf-16be") return { name, width: 2, unitAt: (bytes, at) => bytes.readUInt16BE(at), decode };
  return { name, width: 1, unitAt: (bytes, at) => bytes[at], decode };
}

function decodeUtf8(bytes: Buffer): string | undefined {
  if (isAscii(bytes)) return bytes.toString("latin1");
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

function strictDecoder(name: string): Encoding["decode"] {
  return (bytes) => {
    const decoder = new TextDecoder(name, { fatal: true, ignoreBOM: true });
    try {
      // Unless it is streaming, some versions of Node read Windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      return undefined;
    }
  };
}
