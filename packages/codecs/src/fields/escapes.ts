import { BACKSLASH } from "../scan/ascii.js";
import { Span, type Text } from "../scan/text.js";

const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** What a backslash means in one kind of value. */
export class Escapes {
  readonly #ofDelimiters: RegExp;
  readonly #all: RegExp;

  /** Each is a pattern for what follows the backslash. `delimiters` are those that would otherwise end the value. */
  constructor(delimiters: RegExp, others: RegExp) {
    this.#ofDelimiters = new RegExp(String.raw`\\(${delimiters.source})`, "g");
    this.#all = new RegExp(String.raw`\\(${delimiters.source}|${others.source})`, "g");
  }

  /** A backslash that is no escape shows a sender that writes them bare, so `C:\Windows\notepad.exe` stays as it is. */
  undo(text: Text, start: number, end: number): Span | string {
    const span = new Span(start, end);
    if (text.find(BACKSLASH, start, end) === end) return span;
    const value = text.slice(span);
    const hasBare = value.replace(this.#all, "").includes("\\");
    return value.replace(hasBare ? this.#ofDelimiters : this.#all, (_, escape: string) => meaningOf(escape));
  }
}

function meaningOf(escape: string): string {
  return escape.length > 1
    ? String.fromCharCode(parseInt(escape.slice(1), 16))
    : (CONTROLS[escape] ?? escape);
}
