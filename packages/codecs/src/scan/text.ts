import { Buffer, isUtf8 } from "node:buffer";
import { isTerminator, LF } from "./ascii.js";
import { decodeLastPart } from "./legacy.js";

export const BYTE_ORDER_MARK = "\ufeff";

/** A part of a `Text`, as offsets in its bytes. It never cuts a character. */
export class Span {
  readonly start: number;
  readonly end: number;

  constructor(start: number, end: number) {
    this.start = start;
    this.end = end;
  }

  get isEmpty(): boolean {
    return this.start === this.end;
  }
}

/**
 * A datagram, or one line of it, as valid UTF-8: the bytes from `start` to `end`. That leaves out a byte-order
 * mark, and the terminators at the end. No string is made of it until one is asked for.
 */
export class Text {
  /** Bytes that are UTF-8 are not copied. */
  static of(data: Uint8Array | string): Text {
    if (typeof data === "string") return Text.decoded(data, undefined);
    const bytes = data instanceof Buffer ? data : bufferOf(data);
    if (isUtf8(bytes)) return new Text(bytes, 0, bytes.length, undefined, undefined);
    return Text.decoded(decodeLastPart(bytes), bytes);
  }

  /** `raw` is what the string was read from, if that was not UTF-8. */
  static decoded(string: string, raw: Buffer | undefined): Text {
    const bytes = Buffer.from(string);
    return new Text(bytes, 0, bytes.length, string, raw);
  }

  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
  /** What was sent, if that was not UTF-8. */
  readonly raw: Buffer | undefined;
  /** A string that was given is kept, as its lone surrogates would not come back from the bytes. */
  #string: string | undefined;
  /** The last offset that was looked up, and its index in the string. */
  #offset: number;
  #index = 0;

  private constructor(
    bytes: Buffer,
    from: number,
    to: number,
    string: string | undefined,
    raw: Buffer | undefined,
  ) {
    let end = to;
    while (end > from && isTerminator(bytes[end - 1]!)) end--;
    const marked = hasByteOrderMark(bytes, from, end);
    this.bytes = bytes;
    this.start = this.#offset = marked ? from + 3 : from;
    this.end = end;
    this.raw = raw;
    this.#string = string?.slice(marked ? 1 : 0, string.length - (to - end));
  }

  get whole(): Span {
    return new Span(this.start, this.end);
  }

  get string(): string {
    return (this.#string ??= this.bytes.toString("utf8", this.start, this.end));
  }

  slice(part: Span | string): string {
    return typeof part === "string"
      ? part
      : this.string.slice(this.indexAt(part.start), this.indexAt(part.end));
  }

  /** Where an offset is in `string`. It counts from the last one, so going through a text takes linear time. */
  indexAt(offset: number): number {
    if (this.string.length === this.end - this.start) return offset - this.start;
    for (; this.#offset < offset; this.#offset++) this.#index += unitsOf(this.bytes[this.#offset]!);
    while (this.#offset > offset) this.#index -= unitsOf(this.bytes[--this.#offset]!);
    return this.#index;
  }

  /** The offset of the first such byte, or else `end`. */
  find(code: number, start: number, end: number): number {
    const { bytes } = this;
    let at = start;
    while (at < end && bytes[at] !== code) at++;
    return at;
  }

  split({ start, end }: Span, code: number): Span[] {
    let at = this.find(code, start, end);
    const parts = [new Span(start, at)];
    while (at < end) parts.push(new Span(at + 1, (at = this.find(code, at + 1, end))));
    return parts;
  }

  /** Whether a part has at most `length` characters, as a string counts them. */
  isWithin(length: number, start: number, end: number): boolean {
    return end - start <= length || this.slice(new Span(start, end)).length <= length;
  }

  /**
   * What a sticky pattern matches at an offset. This makes a string of the whole text, so it is for rare forms, and
   * a rule that usual datagrams reach looks at a byte or two first.
   */
  matchAt(pattern: RegExp, offset: number): RegExpExecArray | undefined {
    pattern.lastIndex = this.indexAt(offset);
    return pattern.exec(this.string) ?? undefined;
  }

  /** `prefix` is ASCII. */
  startsWith({ start, end }: Span, prefix: string): boolean {
    if (end - start < prefix.length) return false;
    for (let index = 0; index < prefix.length; index++)
      if (this.bytes[start + index] !== prefix.charCodeAt(index)) return false;
    return true;
  }

  /** `word` is ASCII. */
  equals(span: Span, word: string): boolean {
    return span.end - span.start === word.length && this.startsWith(span, word);
  }

  isBlank(span: Span): boolean {
    if (span.isEmpty) return true;
    const first = this.bytes[span.start]!;
    return (first <= 0x20 || first >= 0x80) && this.slice(span).trim() === "";
  }

  /** The lines that are not blank. Each is decoded alone, so one line's bad bytes do not garble another. */
  lines(): Text[] {
    if (this.find(LF, this.start, this.end) === this.end) return this.isBlank(this.whole) ? [] : [this];
    const lines = this.raw
      ? this.raw
          .toString("latin1")
          .split("\n")
          .map((line) => Text.of(Buffer.from(line, "latin1")))
      : this.split(this.whole, LF).map(
          (span) => new Text(this.bytes, span.start, span.end, this.#string && this.slice(span), undefined),
        );
    return lines.filter((line) => !line.isBlank(line.whole));
  }
}

export function hasByteOrderMark(bytes: Uint8Array, at: number, end: number): boolean {
  return at + 3 <= end && bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
}

/** How many bytes the character has that opens with `lead`. */
export function sizeOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The code point of a character of several bytes. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const size = sizeOf(bytes[at]!);
  let code = bytes[at]! & (0x7f >> size);
  for (let index = 1; index < size; index++) code = (code << 6) | (bytes[at + index]! & 0x3f);
  return code;
}

/** What a byte adds to a string's length. */
function unitsOf(byte: number): number {
  return byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1;
}

function bufferOf(data: Uint8Array): Buffer {
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  throw new TypeError(`data must be a Uint8Array or a string, got ${data === null ? "null" : typeof data}`);
}
