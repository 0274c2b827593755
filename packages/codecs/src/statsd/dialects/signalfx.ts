import { CLOSE_BRACKET, COLON, COMMA, OPEN_BRACKET } from "../../scan/ascii.js";
import { Span, type Text } from "../../scan/text.js";
import { type Dialect, isPairAt } from "../tag-list.js";

/** `jobs[dc=ams,env=dev]:3|c`, with the brackets anywhere in the name. */
export const signalFx: Dialect = {
  opener: OPEN_BRACKET,
  scan(line, start, end) {
    const close = closingBracket(line, start, end);
    if (close === end) return start;
    const colon = line.find(COLON, start, close);
    const hasPair = line
      .split(new Span(start, colon), COMMA)
      .some((tag) => isPairAt(line, tag.start, tag.end));
    // The comma of `cell[2,3]` opens no tags either.
    return hasPair ? { start, end: close, separator: COMMA, next: close + 1 } : colon;
  },
};

/** Or else `end`. A value can have brackets, as in `[::1]:80`. They do not nest, which keeps a scan linear. */
function closingBracket({ bytes }: Text, start: number, end: number): number {
  for (let at = start, depth = 0; at < end && depth < 2; at++) {
    if (bytes[at] === OPEN_BRACKET) depth++;
    else if (bytes[at] === CLOSE_BRACKET && depth-- === 0) return at;
  }
  return end;
}
