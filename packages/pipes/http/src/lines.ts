// Items as the lines of a body.
import { refuse } from "@gopipes/core/author";

const LF = 10;
const CR = 13;

export interface Line {
  /** With no line break. */
  readonly data: string | Uint8Array;
  /** In bytes, with its newline. */
  readonly size: number;
}

/** Text and bytes are a line already, and any other value becomes JSON. Throws for what cannot be one line. */
export function dataOf(value: unknown): Line["data"] {
  if (typeof value === "string") return value === "" || /[\n\r]/.test(value) ? unbroken(value) : value;
  if (value instanceof Uint8Array) {
    const bytes = Buffer.isBuffer(value) ? value : Buffer.from(value.buffer, value.byteOffset, value.length);
    if (bytes.length > 0 && !bytes.includes(LF) && !bytes.includes(CR)) return bytes;
    // Latin-1 gives every byte back as it was.
    return Buffer.from(unbroken(bytes.toString("latin1")), "latin1");
  }
  return JSON.stringify(value) ?? refuse("An item for HTTPSink", "a value that JSON can hold", value);
}

export function bodyOf(lines: readonly Line[]): Buffer {
  const body = Buffer.allocUnsafe(sizeOf(lines));
  let at = 0;
  for (const { data, size } of lines) {
    if (typeof data === "string") body.write(data, at, size - 1);
    else body.set(data, at);
    at += size;
    body[at - 1] = LF;
  }
  return body;
}

export function sizeOf(lines: readonly Line[]): number {
  return lines.reduce((sum, { size }) => sum + size, 0);
}

/** Within one JSON value a line break is only white space. In other text it could be the start of a second record. */
function unbroken(text: string): string {
  const line = text.replace(/\r?\n$/, "");
  if (line === "") throw new TypeError("An item for HTTPSink must not be an empty line");
  if (!/[\n\r]/.test(line)) return line;
  try {
    JSON.parse(line);
  } catch {
    throw new TypeError(
      "An item for HTTPSink must be one line, or one JSON value, and this has several lines",
    );
  }
  return line.replace(/[\n\r]+/g, " ");
}
