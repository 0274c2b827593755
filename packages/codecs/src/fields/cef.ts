// ArcSight's Common Event Format: `CEF:0|vendor|product|version|class|name|severity|name=value name=a value`.
import * as ascii from "../scan/ascii.js";
import * as look from "../scan/look.js";
import { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import { Escapes } from "./escapes.js";
import { equalsAfterName, NAME } from "./name.js";

const { BACKSLASH, BAR, COLON, DOT, EQUALS, QUOTE, SPACE } = ascii;
const { afterDigits, afterSpaces, byteAt } = look;

const MARK = "CEF:";
// prettier-ignore
const HEADER = [
  "cefVersion", "deviceVendor", "deviceProduct", "deviceVersion", "deviceEventClassId", "name", "severity",
];
const IN_HEADER = new Escapes(/\|/, /[\\=]/);
export const IN_EXTENSION = new Escapes(/[=|]/, /[\\nr]/);

/** The message from the version after `CEF:`. After a `=` or a quote, that would be a part of some other value. */
export function findCef(text: Text, { start, end }: Span, app: Span | string = ""): Span | undefined {
  const { bytes } = text;
  // A relay takes the mark for a tag, and passes it on as the app.
  const first = afterSpaces(bytes, start, end);
  if (isVersion(bytes, first, end) && text.slice(app) === "CEF") return new Span(first, end);
  for (let at = start; at < end; at++) {
    const code = bytes[at];
    if (code === EQUALS || code === QUOTE) break;
    const mark = at + 1 - MARK.length;
    if (code !== COLON || mark < start || !text.startsWith(new Span(mark, end), MARK)) continue;
    const version = afterSpaces(bytes, at + 1, end);
    const opensWord =
      mark === start || bytes[mark - 1]! >= 0x80 || NAME.afterWord(bytes, mark - 1, mark) < mark;
    if (opensWord && isVersion(bytes, version, end)) return new Span(version, end);
  }
  return undefined;
}

/** `0|` or `1.2|`. */
function isVersion(bytes: Uint8Array, start: number, end: number): boolean {
  let at = afterDigits(bytes, start, end);
  if (at === start) return false;
  if (byteAt(bytes, at, end) === DOT) at = afterDigits(bytes, at + 1, end);
  return byteAt(bytes, at, end) === BAR;
}

/** Gives nothing unless the header is whole. */
export function scanCef(text: Text, { start, end }: Span): Members | undefined {
  const { bytes } = text;
  while (bytes[end - 1]! <= SPACE) end--;
  const fields = new Members();
  let at = start;
  for (const name of HEADER) {
    const bar = nextBar(bytes, at, end);
    // Some leave out the last bar when there is no extension. With a `=`, it is a field that they left out.
    if (bar === end && (at >= end || text.find(EQUALS, at, end) < end)) return undefined;
    fields.add(name, IN_HEADER.undo(text, at, bar));
    at = bar + 1;
  }
  addExtension(fields, text, at, end);
  return fields;
}

function nextBar(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] !== BAR) at += bytes[at] === BACKSLASH ? 2 : 1;
  return Math.min(at, end);
}

/** A value runs to the space before the next name, so a `=` in a URL does no harm though it is not escaped. */
function addExtension(fields: Members, text: Text, start: number, end: number): void {
  const { bytes } = text;
  let name: Span | undefined;
  for (let at = start; at < end; at = text.find(SPACE, at, end) + 1) {
    const equals = equalsAfterName(bytes, at, end);
    if (equals < 0) continue;
    if (name !== undefined) addPair(fields, text, name, at - 1);
    name = new Span(at, equals);
    at = equals;
  }
  if (name !== undefined) addPair(fields, text, name, end);
}

/** The header's names are kept for the header, so that each is always one text. */
function addPair(fields: Members, text: Text, name: Span, end: number): void {
  const taken = HEADER.find((own) => text.equals(name, own));
  fields.add(taken === undefined ? name : `extension.${taken}`, IN_EXTENSION.undo(text, name.end + 1, end));
}
