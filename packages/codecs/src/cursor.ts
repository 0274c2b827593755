/** What `peek` gives at the end of the text, and `digits` where there is no number. */
export const NONE = -1;

/** A position in a text. A method that does not find what it looks for leaves the position as it was. */
export class Cursor {
  at = 0;
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  get ended(): boolean {
    return this.at >= this.text.length;
  }

  /** The code of a character ahead. Reading past the end would make V8 give up its fast code. */
  peek(ahead = 0): number {
    const at = this.at + ahead;
    return at < this.text.length ? this.text.charCodeAt(at) : NONE;
  }

  sees(char: string): boolean {
    return this.peek() === char.charCodeAt(0);
  }

  take(char: string): boolean {
    const { text, at } = this;
    if (at >= text.length || text.charCodeAt(at) !== char.charCodeAt(0)) return false;
    this.at = at + 1;
    return true;
  }

  skipSpaces(): void {
    const { text } = this;
    let { at } = this;
    while (at < text.length && text.charCodeAt(at) === 0x20) at++;
    this.at = at;
  }

  /** Whether there was a digit to skip. */
  skipDigits(): boolean {
    const { text, at: start } = this;
    let at = start;
    while (at < text.length && isDigit(text.charCodeAt(at))) at++;
    this.at = at;
    return at > start;
  }

  /** Takes up to `most` digits as a number, if there are at least `least`. */
  digits(least: number, most = least): number {
    const { text, at: start } = this;
    const limit = Math.min(start + most, text.length);
    let value = 0;
    let at = start;
    for (; at < limit; at++) {
      const code = text.charCodeAt(at);
      if (!isDigit(code)) break;
      value = value * 10 + code - 0x30;
    }
    if (at - start < least) return NONE;
    this.at = at;
    return value;
  }

  /** Takes the text up to the next space or the end. */
  word(): string {
    const { text, at: start } = this;
    const space = text.indexOf(" ", start);
    this.at = space < 0 ? text.length : space;
    return text.slice(start, this.at);
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found === null) return undefined;
    this.at = pattern.lastIndex;
    return found;
  }

  /** As `match`, without the cost of the result. */
  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  /** Goes back after a failed attempt: `return cursor.rewind(start)`. */
  rewind(to: number): undefined {
    this.at = to;
    return undefined;
  }

  since(start: number): string {
    return this.text.slice(start, this.at);
  }

  rest(): string {
    return this.text.slice(this.at);
  }
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
