import * as ascii from "../scan/ascii.js";
import { CharClass } from "../scan/char-class.js";
import type { Cursor } from "../scan/cursor.js";
import * as look from "../scan/look.js";
import { Span } from "../scan/text.js";
import { WORDLIKE_ZONE, ZONE_OFFSETS } from "../time/zone-names.js";
import type { Header } from "./header.js";
import { LEVEL } from "./patterns.js";

const { CLOSE_BRACKET, COLON, DASH, isCapital, OPEN_BRACKET, SPACE, TAB, Z } = ascii;
const { afterDigits, afterSpaces, byteAt } = look;

// A leading `%` marks a device's message code, which names no program.
const APP = new CharClass(/[\w\u00c0-\uffff/.(@$]/, /[^\s:[\]="';|{}<>]/);
const PROC_ID = new CharClass(/[^\s[\]]/);
const LONGEST_PART = 128;
const LONGEST_PID = 10;
const LONGEST_COUNTER = 20;
const LEVEL_WORD = new RegExp(`^(?:${LEVEL})$`, "i");

/** Scans a tag and a space after it, and sets the header's `app` and `procId`. Gives whether there is one. */
export function scanTag(cursor: Cursor, header: Header): boolean {
  const { bytes, end, text } = cursor;
  const start = afterSpaces(bytes, cursor.at, end);
  const appEnd = afterApp(cursor, start);
  const tagEnd = appEnd < 0 ? -1 : afterTag(cursor, appEnd, header);
  if (tagEnd < 0) return false;
  const app = new Span(start, appEnd);
  if (bytes[appEnd] === COLON && bytes[start]! <= Z && isNoProgram(text.slice(app))) return false;
  header.app = app;
  cursor.moveTo(byteAt(bytes, tagEnd, end) === SPACE ? tagEnd + 1 : tagEnd);
  return true;
}

/** Whether a word before a colon opens the message: the mark of a format, a zone, or a level with a capital. */
export function isNoProgram(word: string): boolean {
  if (word === "@cee" || word === "CEF") return true;
  if (ZONE_OFFSETS.has(word)) return !WORDLIKE_ZONE.test(word);
  return isCapital(word.charCodeAt(0)) && LEVEL_WORD.test(word);
}

/** Where a program's name ends, or -1. */
function afterApp({ bytes, end, text }: Cursor, start: number): number {
  // A login shell has a dash before its name.
  const nameStart = byteAt(bytes, start, end) === DASH ? start + 1 : start;
  const at = APP.afterWord(bytes, nameStart, end);
  if (at === nameStart || !text.isWithin(LONGEST_PART, nameStart, at)) return -1;
  // A number before a colon is a device's counter.
  const isCounter = afterDigits(bytes, start, at) === at && at - start <= LONGEST_COUNTER;
  return isCounter && byteAt(bytes, at, end) === COLON ? -1 : at;
}

/** Where what makes a word a tag ends, or -1. That is `: `, `[any]:`, `[123] ` or ` [123]:`. */
function afterTag({ bytes, end, text }: Cursor, at: number, header: Header): number {
  const first = byteAt(bytes, at, end);
  if (first === COLON) {
    const next = byteAt(bytes, at + 1, end);
    return next === SPACE || next === TAB || next < 0 ? at + 1 : -1;
  }
  const spaced = first === SPACE;
  if (spaced) at++;
  if (byteAt(bytes, at, end) !== OPEN_BRACKET) return -1;
  const start = at + 1;
  at = afterDigits(bytes, start, end);
  const isPid = at > start && at - start <= LONGEST_PID && byteAt(bytes, at, end) === CLOSE_BRACKET;
  if (!isPid) {
    at = PROC_ID.afterWord(bytes, at, end);
    if (spaced || byteAt(bytes, at, end) !== CLOSE_BRACKET || !text.isWithin(LONGEST_PART, start, at))
      return -1;
  }
  const next = byteAt(bytes, at + 1, end);
  if (next !== COLON && !(isPid && !spaced && (next === SPACE || next < 0))) return -1;
  if (at > start) header.procId = new Span(start, at);
  return next === COLON ? at + 2 : at + 1;
}
