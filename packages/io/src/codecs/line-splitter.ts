// Line ends are found in the bytes, before decoding. So a bad byte costs only its own line, and a line
// that is too long is never kept.
import { CHUNK_SIZE, Gatherer, NO_BYTES } from "../bytes.js";
import { DecodeError, type Decoder } from "./codec.js";
import { type Encoding, encodingNamed, findMark } from "./encoding.js";

const LF = 0x0a;
const CR = 0x0d;

export interface SplitterOptions {
  readonly encoding: string | undefined;
  readonly maxSize: number;
}

export interface LineOutput {
  /** Takes whole lines, each ended by `\n`, of which the first is number `first`. Returns how many they are. */
  lines(text: string, first: number): number;
  refuse(error: DecodeError): void;
}

export class LineSplitter implements Decoder {
  readonly #options: SplitterOptions;
  readonly #output: LineOutput;
  readonly #line = new Gatherer();
  #encoding: Encoding | undefined;
  /** Part of a byte-order mark, or half a code unit. */
  #carry = NO_BYTES;
  #number = 1;
  #tooLong = false;
  #afterCr = false;

  constructor(options: SplitterOptions, output: LineOutput) {
    this.#options = options;
    this.#output = output;
  }

  get held(): number {
    return this.#line.capacity;
  }

  write(chunk: Buffer): void {
    let bytes = this.#carry.length > 0 ? Buffer.concat([this.#carry, chunk]) : chunk;
    if (!this.#encoding) {
      const found = findMark(bytes);
      if (found === "unsure") return void (this.#carry = Buffer.from(bytes));
      this.#encoding = this.#choose(found?.name);
      bytes = bytes.subarray(found?.mark.length);
    }
    const { width } = this.#encoding;
    const whole = bytes.length - (bytes.length % width);
    this.#carry = whole < bytes.length ? Buffer.from(bytes.subarray(whole)) : NO_BYTES;
    // No line that lies within a piece of this size can be too long.
    const step = width * Math.ceil(Math.min(CHUNK_SIZE, this.#options.maxSize) / width);
    for (let at = 0; at < whole; at += step)
      this.#split(bytes.subarray(at, Math.min(at + step, whole)), this.#encoding);
  }

  end(): void {
    if (!this.#encoding) {
      this.#encoding = this.#choose(undefined);
      this.write(NO_BYTES);
    }
    this.#hold(this.#carry);
    if (this.#line.length > 0) this.#endLine(this.#encoding);
  }

  #choose(marked: string | undefined): Encoding {
    return encodingNamed(marked ?? this.#options.encoding ?? "utf-8");
  }

  #split(piece: Buffer, encoding: Encoding): void {
    const { width } = encoding;
    const isBreak = (at: number): boolean => {
      const unit = encoding.unitAt(piece, at);
      return unit === LF || unit === CR;
    };
    let last = piece.length - width;
    while (last >= 0 && !isBreak(last)) last -= width;

    let start = this.#afterCr && encoding.unitAt(piece, 0) === LF ? width : 0;
    for (let first = true; start <= last; first = false) {
      let end = start;
      while (!isBreak(end)) end += width;
      this.#hold(piece.subarray(start, end));
      this.#endLine(encoding);
      start = end + width;
      if (start <= last && encoding.unitAt(piece, end) === CR && encoding.unitAt(piece, start) === LF)
        start += width;
      if (first && start <= last && this.#passAll(piece.subarray(start, last + width), encoding))
        start = last + width;
    }
    this.#hold(piece.subarray(start));
    this.#afterCr = encoding.unitAt(piece, piece.length - width) === CR;
  }

  /** The quick way, for whole lines that are all good. */
  #passAll(bytes: Buffer, encoding: Encoding): boolean {
    const text = encoding.decode(bytes);
    if (text === undefined || this.#looksMisread(text)) return false;
    this.#number += this.#output.lines(
      text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text,
      this.#number,
    );
    return true;
  }

  #hold(bytes: Buffer): void {
    if (this.#tooLong) return;
    const { maxSize } = this.#options;
    if (this.#line.length + bytes.length <= maxSize) return this.#line.add(bytes);
    this.#line.take();
    this.#tooLong = true;
    this.#refuse(`is longer than the limit of ${maxSize} bytes`, "too-large");
  }

  #endLine(encoding: Encoding): void {
    if (!this.#tooLong) {
      const text = encoding.decode(this.#line.take());
      const advice = "save the text as UTF-8, or name its encoding";
      if (text === undefined) this.#refuse(`is not valid ${encoding.name}; ${advice}`, "error");
      else if (this.#looksMisread(text))
        this.#refuse(`has a NUL, so it does not look like ${encoding.name} text; ${advice}`, "error");
      else this.#output.lines(`${text}\n`, this.#number);
    }
    this.#tooLong = false;
    this.#number++;
  }

  /** UTF-16 with no mark, and UTF-32, can pass as valid with NULs between the letters. */
  #looksMisread(text: string): boolean {
    return this.#options.encoding === undefined && text.includes("\0");
  }

  #refuse(problem: string, reason: DecodeError["reason"]): void {
    this.#output.refuse(new DecodeError(`line ${this.#number} ${problem}`, { record: this.#number, reason }));
  }
}
