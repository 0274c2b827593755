import { Buffer, isUtf8 } from "node:buffer";
import type { Rejection, TextEvent } from "./events.js";

/** A datagram, or a part of one, as text. */
export interface Decoded {
  text: string;
  /** The bytes, when they are not UTF-8 and `text` is their Windows-1252 reading. */
  bytes: Buffer | undefined;
}

export const BYTE_ORDER_MARK = 0xfeff;

// Windows-1252 differs from Latin-1 in 0x80 to 0x9f only. Node 20's TextDecoder reads it as Latin-1.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Reads bytes as UTF-8 or else as Windows-1252, less a byte-order mark and the terminators at the end. */
export function decodeText(data: Uint8Array | string): Decoded {
  if (typeof data === "string") return { text: unframe(data), bytes: undefined };
  if (!ArrayBuffer.isView(data)) {
    throw new TypeError(`data must be a Uint8Array or a string, got ${data === null ? "null" : typeof data}`);
  }
  const bytes = data instanceof Buffer ? data : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const text = bytes.toString();
  if (!text.includes("\ufffd") || isUtf8(bytes)) return { text: unframe(text), bytes: undefined };
  const legacy = bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  return { text: unframe(legacy), bytes };
}

/** The lines that are not blank. Each is decoded alone, so one line's bad bytes do not garble another. */
export function splitLines(decoded: Decoded): Decoded[] {
  const { text, bytes } = decoded;
  if (!text.includes("\n")) return text.trim() === "" ? [] : [decoded];
  const lines =
    bytes === undefined
      ? text.split("\n")
      : bytes
          .toString("latin1")
          .split("\n")
          .map((line) => Buffer.from(line, "latin1"));
  return lines.map(decodeText).filter((line) => line.text.trim() !== "");
}

export function reject(format: Rejection["format"], cause: string, decoded: Decoded): Rejection {
  return withRaw<Rejection>({ format, rejected: cause, message: decoded.text }, decoded);
}

export function textEvent(decoded: Decoded): TextEvent {
  return withRaw<TextEvent>({ format: "text", message: decoded.text }, decoded);
}

/** Gives an event its last field, `raw`, if its text did not come as UTF-8. */
export function withRaw<T extends object>(event: T & { raw?: string }, { bytes }: Decoded): T {
  if (bytes !== undefined) event.raw = bytes.toString("base64");
  return event;
}

/** LF, CR and NUL: what senders end a datagram with. */
export function isTerminator(code: number): boolean {
  return code === 0x0a || code === 0x0d || code === 0;
}

function unframe(text: string): string {
  let end = text.length;
  while (end > 0 && isTerminator(text.charCodeAt(end - 1))) end--;
  return text.slice(end > 0 && text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0, end);
}
