import { Buffer } from "node:buffer";
import { isCapital, isDigit } from "./ascii.js";
import { codePointAt, sizeOf, Span, type Text } from "./text.js";

/** The value of each byte that is a digit, and -1 for the others. */
const DIGITS = Int8Array.from({ length: 0x100 }, (_, code) => (isDigit(code) ? code - 0x30 : -1));

// Moving a cursor costs several times what a look at a byte does. So a rule that most datagrams reach keeps its place
// in a variable, looks with these functions, and moves the cursor once. Each gives -1 for what is not there.

export function byteAt(bytes: Uint8Array, at: number, end: number): number {
  return at < end ? bytes[at]! : -1;
}

export function digitAt(bytes: Uint8Array, at: number, end: number): number {
  return at < end ? DIGITS[bytes[at]!]! : -1;
}

/** The value of two digits. */
export function pairAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 1 >= end) return -1;
  const tens = DIGITS[bytes[at]!]!;
  const ones = DIGITS[bytes[at + 1]!]!;
  return (tens | ones) < 0 ? -1 : tens * 10 + ones;
}

export function afterSpaces(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] === 0x20) at++;
  return at;
}

export function afterDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && DIGITS[bytes[at]!]! >= 0) at++;
  return at;
}

/** The characters of a kind of word, each given by a pattern of one character. */
export class CharClass {
  readonly first: RegExp;
  readonly rest: RegExp;
  /** For each byte that is a character by itself: bit 1 if it can be first, and bit 2 if it can follow. */
  readonly #ascii = new Uint8Array(0x100);

  constructor(first: RegExp, rest = first) {
    this.first = first;
    this.rest = rest;
    for (let code = 0; code < 0x80; code++) {
      const char = String.fromCharCode(code);
      this.#ascii[code] = (first.test(char) ? 1 : 0) | (rest.test(char) ? 2 : 0);
    }
  }

  /** Where the word at `start` ends, which is `start` if there is none. */
  afterWord(bytes: Uint8Array, start: number, end: number): number {
    const ascii = this.#ascii;
    let at = start;
    for (let bit = 1; at < end; bit = 2) {
      const code = bytes[at]!;
      if ((ascii[code]! & bit) !== 0) at++;
      else if (code >= 0x80 && fits(bit === 1 ? this.first : this.rest, bytes, at)) at += sizeOf(code);
      else break;
    }
    return at;
  }
}

function fits(pattern: RegExp, bytes: Uint8Array, at: number): boolean {
  return pattern.test(String.fromCodePoint(codePointAt(bytes, at)));
}

/** A position in a text's bytes. A method that does not find what it looks for leaves the position as it was. */
export class Cursor {
  readonly text: Text;
  readonly bytes: Uint8Array;
  readonly end: number = 0;
  /** The position, and the byte that is there. Only `moveTo` sets them. */
  at = 0;
  code = 0;

  constructor(text: Text, start = text.start, end = text.end) {
    this.text = text;
    this.bytes = text.bytes;
    this.end = end;
    this.moveTo(start);
  }

  get ended(): boolean {
    return this.code < 0;
  }

  /** It gives nothing, so that a failed attempt can end with `return cursor.moveTo(start)`. */
  moveTo(at: number): undefined {
    this.at = at;
    this.code = at < this.end ? this.bytes[at]! : -1;
    return undefined;
  }

  peek(ahead: number): number {
    const at = this.at + ahead;
    return at < this.end ? this.bytes[at]! : -1;
  }

  sees(code: number): boolean {
    return this.code === code;
  }

  /** Whether three capitals come next, or after `ahead` bytes. */
  seesCapitals(ahead: number): boolean {
    return isCapital(this.peek(ahead)) && isCapital(this.peek(ahead + 1)) && isCapital(this.peek(ahead + 2));
  }

  take(code: number): boolean {
    return this.code === code && this.step();
  }

  /** Takes a capital, or its small letter. */
  takeLetter(capital: number): boolean {
    return (this.code & ~0x20) === capital && this.step();
  }

  step(): true {
    this.moveTo(this.at + 1);
    return true;
  }

  /** `word` is ASCII. */
  takeWord(word: string): boolean {
    if (!this.text.startsWith(new Span(this.at, this.end), word)) return false;
    this.moveTo(this.at + word.length);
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

  /**
   * Takes what a sticky pattern matches here. This makes a string of the whole text, so it is for rare forms, and
   * a rule that usual datagrams reach looks at a byte or two first.
   */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.text.indexAt(this.at);
    const found = pattern.exec(this.text.string);
    if (found === null) return undefined;
    this.moveTo(this.at + Buffer.byteLength(found[0]));
    return found;
  }

  since(start: number): Span {
    return new Span(start, this.at);
  }
}
