// Each chunk is copied once, and the frames that lie whole in it are views of that copy. Memory grows with the
// bytes that have come, never with the length that a frame claims.
import { Gatherer, NO_BYTES } from "../bytes.js";
import { DecodeError, type Decoder, type DecoderOutput } from "./codec.js";

export type SyslogFraming = "auto" | "counted" | "newline";

/** With a tenth digit, a line that opens with a Unix time would pass for a count. */
const MAX_DIGITS = 9;
export const MAX_COUNT = 10 ** MAX_DIGITS - 1;

const NUL = 0x00;
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const ZERO = 0x30;
const LESS_THAN = 0x3c;
const LEFT_BRACE = 0x7b;

export function isBlank(bytes: Buffer): boolean {
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte !== SPACE && byte !== TAB && byte !== CR && byte !== LF) return false;
  }
  return true;
}

/** Whether digits and a space are taken for a count when this byte follows them. */
export function showsCount(first: number | undefined): boolean {
  return first === LESS_THAN || first === LEFT_BRACE;
}

export class SyslogSplitter implements Decoder {
  readonly #framing: SyslogFraming;
  readonly #maxSize: number;
  readonly #output: DecoderOutput<Uint8Array>;
  readonly #gathered = new Gatherer();
  #part: "opening" | "counted" | "line" = "opening";
  /** The start of a frame, too short yet to tell a count from a line. */
  #opening = NO_BYTES;
  #expectsCounts: boolean;
  #missing = 0;
  #refused = false;
  #number = 1;
  /** Where the chunk has its next LF and NUL, so that it is searched once for each. */
  #nextLf = -1;
  #nextNul = -1;

  constructor(framing: SyslogFraming, maxSize: number, output: DecoderOutput<Uint8Array>) {
    this.#framing = framing;
    this.#maxSize = maxSize;
    this.#output = output;
    this.#expectsCounts = framing === "counted";
  }

  get held(): number {
    return this.#gathered.capacity;
  }

  write(chunk: Buffer): void {
    const bytes = Buffer.concat([this.#opening, chunk]);
    this.#opening = NO_BYTES;
    this.#nextLf = this.#nextNul = -1;
    for (let at = 0; at < bytes.length;) {
      if (this.#part === "opening") at = this.#readOpening(bytes, at);
      else if (this.#part === "counted") at = this.#readCounted(bytes, at);
      else at = this.#readLine(bytes, at);
    }
  }

  end(): void {
    if (this.#refused) return;
    if (this.#part === "counted") this.#refuse(`is cut short: it lacks ${this.#missing} bytes`, "error");
    else if (this.#part === "line") this.#endLine(NO_BYTES);
    else if (this.#opening.length === 0) return;
    else if (this.#expectsCounts) this.#refuse("is cut short in its count", "error");
    else this.#endLine(this.#opening);
  }

  #readOpening(bytes: Buffer, start: number): number {
    let at = start;
    let count = 0;
    for (; this.#framing !== "newline" && at < bytes.length && at - start < MAX_DIGITS; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit < 0 || digit > 9) break;
      count = count * 10 + digit;
    }
    if (at > start) {
      const spaced = bytes[at] === SPACE;
      if (spaced && (this.#expectsCounts || showsCount(bytes[at + 1]))) {
        this.#beginCounted(count);
        return at + 1;
      }
      if (at + Number(spaced) === bytes.length) {
        this.#opening = Buffer.from(bytes.subarray(start));
        return bytes.length;
      }
    }
    this.#part = "line";
    return start;
  }

  #beginCounted(count: number): void {
    this.#expectsCounts = true;
    this.#missing = count;
    if (count > 0) this.#part = "counted";
    if (count > this.#maxSize)
      this.#refuse(`has ${count} bytes, and the limit is ${this.#maxSize}`, "too-large");
  }

  #readCounted(bytes: Buffer, start: number): number {
    const end = Math.min(start + this.#missing, bytes.length);
    const piece = bytes.subarray(start, end);
    this.#missing -= end - start;
    if (this.#missing === 0) this.#endFrame(this.#refused ? NO_BYTES : this.#completedBy(piece));
    else if (!this.#refused) this.#gathered.add(piece);
    return end;
  }

  #readLine(bytes: Buffer, start: number): number {
    if (this.#nextLf < start) this.#nextLf = find(bytes, LF, start);
    if (this.#nextNul < start) this.#nextNul = find(bytes, NUL, start);
    const end = Math.min(this.#nextLf, this.#nextNul);
    // One byte past the limit may yet prove to be the CR of a CRLF.
    if (this.#gathered.length + end - start > this.#maxSize + 1) this.#refuseLongLine();
    const piece = this.#refused ? NO_BYTES : bytes.subarray(start, end);
    if (end === bytes.length) this.#gathered.add(piece);
    else this.#endLine(piece, end === this.#nextLf);
    return end + 1;
  }

  #endLine(piece: Buffer, byLf = false): void {
    let line = this.#completedBy(piece);
    if (byLf && line[line.length - 1] === CR) line = line.subarray(0, -1);
    if (line.length > this.#maxSize) this.#refuseLongLine();
    else if (this.#framing === "counted" && !isBlank(line))
      this.#refuse("does not open with a count", "error");
    this.#endFrame(line);
  }

  #endFrame(frame: Buffer): void {
    this.#part = "opening";
    if (this.#refused) this.#refused = false;
    else if (isBlank(frame)) return;
    else this.#output.value(frame);
    this.#number++;
  }

  #completedBy(piece: Buffer): Buffer {
    if (this.#gathered.length === 0) return piece;
    this.#gathered.add(piece);
    return this.#gathered.take();
  }

  #refuseLongLine(): void {
    if (this.#refused) return;
    this.#gathered.take();
    this.#refuse(`is longer than the limit of ${this.#maxSize} bytes`, "too-large");
  }

  #refuse(problem: string, reason: DecodeError["reason"]): void {
    this.#refused = true;
    this.#output.refuse(
      new DecodeError(`frame ${this.#number} ${problem}`, { record: this.#number, reason }),
    );
  }
}

/** The end of `bytes` stands for nowhere. */
function find(bytes: Buffer, byte: number, from: number): number {
  const at = bytes.indexOf(byte, from);
  return at < 0 ? bytes.length : at;
}
