import { codePointAt, sizeOf } from "./text.js";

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
