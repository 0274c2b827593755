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

  constructor(line: Text) {
    this.#line = line;
  }

  addField(start: number, end: number): void {
    const { bytes } = this.#line;
    if (start === end) return;
    if (bytes[start] === HASH) return this.addTags(start + 1, end, COLON);
    this.extensions ??= new Members();
    if (bytes[start] === T && end > start + 1 && afterDigits(bytes, start + 1, end) === end)
      this.extensions.add(new Span(start, start + 1), new Span(start + 1, end));
    else this.#addPair(this.extensions, start, end, COLON);
  }

  /** `a:1,b` (DogStatsD) or `a=1,b=2` (Influx). */
  addTags(start: number, end: number, separator: number): void {
    for (let from = start, to; from < end; from = to + 1) {
      to = this.#line.find(COMMA, from, end);
      if (to > from) this.#addPair((this.tags ??= new Members()), from, to, separator);
    }
  }

  #addPair(members: Members, start: number, end: number, separator: number): void {
    const at = this.#line.find(separator, start, end);
    members.add(new Span(start, at), new Span(Math.min(at + 1, end), end));
  }
}
