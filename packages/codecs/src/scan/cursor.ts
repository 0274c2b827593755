import { Buffer } from "node:buffer";
import { isCapital, isTerminator } from "./ascii.js";
import * as look from "./look.js";
import { Span, type Text } from "./text.js";

const { afterDigits, afterSpaces, byteAt } = look;

/** A position in a text's bytes. A method that does not find what it looks for leaves the position as it was. */
export class Cursor {
  readonly text: Text;
  readonly bytes: Uint8Array;
  readonly end: number;
  /** The position, and the byte that is there. Only `moveTo` sets them. */
  at = 0;
  code = 0;

  constructor(text: Text) {
    this.text = text;
    this.bytes = text.bytes;
    this.end = text.end;
    this.moveTo(text.start);
  }

  get ended(): boolean {
    return this.code < 0;
  }

  /** Blanks at the end of what is left are padding from a format string. */
  get endBeforePadding(): number {
    const { bytes, at } = this;
    let { end } = this;
    for (; end > at; end--) {
      const code = bytes[end - 1]!;
      if (code !== 0x20 && code !== 0x09 && !isTerminator(code)) break;
    }
    return end;
  }

  /** It gives nothing, so that a failed attempt can end with `return cursor.moveTo(start)`. */
  moveTo(at: number): undefined {
    this.at = at;
    this.code = byteAt(this.bytes, at, this.end);
    return undefined;
  }

  peek(ahead: number): number {
    return byteAt(this.bytes, this.at + ahead, this.end);
  }

  sees(code: number): boolean {
    return this.code === code;
  }

  /** Whether `match` would find something. */
  seesMatch(pattern: RegExp): boolean {
    return this.text.matchAt(pattern, this.at) !== undefined;
  }

  /** Whether three capitals come next, or after `ahead` bytes. */
  seesCapitals(ahead: number): boolean {
    return isCapital(this.peek(ahead)) && isCapital(this.peek(ahead + 1)) && isCapital(this.peek(ahead + 2));
  }

  take(code: number): boolean {
    if (this.code !== code) return false;
    this.moveTo(this.at + 1);
    return true;
  }

  skipSpaces(): void {
    if (this.code === 0x20) this.moveTo(afterSpaces(this.bytes, this.at, this.end));
  }

  /** Gives how many there were. */
  skipDigits(): number {
    const start = this.at;
    this.moveTo(afterDigits(this.bytes, start, this.end));
    return this.at - start;
  }

  /** Takes what `Text.matchAt` finds here. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    const found = this.text.matchAt(pattern, this.at);
    if (found !== undefined) this.moveTo(this.at + Buffer.byteLength(found[0]));
    return found;
  }

  since(start: number): Span {
    return new Span(start, this.at);
  }
}
