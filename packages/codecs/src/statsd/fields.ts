import { COLON, COMMA, HASH, T } from "../scan/ascii.js";
import { afterDigits } from "../scan/look.js";
import { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";

/** Each kind of metric, and its code on the wire. */
export const TYPE_CODES = {
  counter: "c",
  gauge: "g",
  timer: "ms",
  histogram: "h",
  distribution: "d",
  set: "s",
} as const;

/** The tags of a line, and its other optional fields. Unknown ones are kept too, as the protocol goes on growing. */
export class Extras {
  tags: Members | undefined = undefined;
  extensions: Members | undefined = undefined;
  readonly #line: Text;

  /** The tags of a name are copied, as several metrics can share them. */
  constructor(line: Text, ofName?: Members) {
    this.#line = line;
    ofName?.names.forEach((name, index) => (this.tags ??= new Members()).add(name, ofName.values[index]!));
  }

  addField(start: number, end: number): void {
    const { bytes } = this.#line;
    if (start === end) return;
    if (bytes[start] === HASH) return this.#addTags(start + 1, end);
    this.extensions ??= new Members();
    if (bytes[start] === T && end > start + 1 && afterDigits(bytes, start + 1, end) === end)
      this.extensions.add(new Span(start, start + 1), new Span(start + 1, end));
    else addPair(this.extensions, this.#line, start, end, COLON);
  }

  /** `a:1,b`, or `a:1,#b` from the clients that put a `#` on every tag. */
  #addTags(start: number, end: number): void {
    const line = this.#line;
    for (let from = start, to; from < end; from = to + 1) {
      to = line.find(COMMA, from, end);
      if (to > from + 1 && line.bytes[from] === HASH) from++;
      if (to > from) addPair((this.tags ??= new Members()), line, from, to, COLON);
    }
  }
}

/** With no separator, all is the name and the value is empty. */
export function addPair(members: Members, line: Text, start: number, end: number, separator: number): void {
  const at = line.find(separator, start, end);
  members.add(new Span(start, at), new Span(Math.min(at + 1, end), end));
}
