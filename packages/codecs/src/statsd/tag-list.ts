// What the dialects of tags in a name are made of.
import { BAR, COLON, EQUALS } from "../scan/ascii.js";
import { CharClass } from "../scan/char-class.js";
import { byteAt } from "../scan/look.js";
import { Span, type Text } from "../scan/text.js";
import { TYPE_CODES } from "./fields.js";

/** Tags of the form `name=value`, from `start` to `end`. */
export interface TagList {
  readonly start: number;
  readonly end: number;
  /** The byte between two tags. */
  readonly separator: number;
  /** Where the metric's name goes on, or the colon before its value. */
  readonly next: number;
}

export interface Dialect {
  /** The byte before the tags. */
  readonly opener: number;
  /**
   * `start` is just after the opener, and `end` is the last colon that the metric's value can follow. If there are no
   * tags, it gives the offset up to which the text is a part of the name.
   */
  scan(line: Text, start: number, end: number): TagList | number;
}

const TAG_NAME = new CharClass(/[^\s,#;[\]:=<>!]/);

/** A set's member can have colons too. So before one, only these values of a tag keep theirs. */
const VALUES_WITH_COLONS = [
  /^[^:]*(?::\/|\/:)/, // https://example.com, /cart/:id
  /^[^:]+:\d{1,5}(?:\/|$)/, // db:5432
  /^\[?[\da-f]{0,4}:[\da-f]{0,4}:/i, // 2001:db8::1, [::1]:80, 09:30:00
  /^[\d-]+[T ]\d\d:\d\d/, // 2026-05-11T09:30:00Z
  /^\w+::\w/, // Mail::Job
];

/** Timers and their like can have several values. So after a plain word, numbers are those, unless one looks like a port. */
const WORD_AND_SAMPLES = /^[a-z][\w-]*(?!:(?:22|25|53|80|443|\d{4,5})$)(?::[\d.e+-]+)+$/i;

export function isPairAt({ bytes }: Text, start: number, end: number): boolean {
  const at = TAG_NAME.afterWord(bytes, start, end);
  return at > start && byteAt(bytes, at, end) === EQUALS;
}

/**
 * Tags that only the colon before the metric's value ends. Their own values can have colons, so as a rule that is the
 * last one.
 */
export function listBeforeValue(line: Text, start: number, lastColon: number, separator: number): TagList {
  const end = endOfTags(line, start, lastColon, separator);
  return { start, end, separator, next: end };
}

function endOfTags(line: Text, start: number, lastColon: number, separator: number): number {
  for (let from = start, to; ; from = to + 1) {
    to = line.find(separator, from, lastColon);
    const colon = line.find(COLON, from, to);
    const equals = line.find(EQUALS, from, to);
    // A tag's name has no colon.
    if (colon < equals) return colon;
    if (to < lastColon) continue;
    return colon === to || keepsColons(line, new Span(equals + 1, to)) ? to : colon;
  }
}

function keepsColons(line: Text, value: Span): boolean {
  const type = new Span(line.find(BAR, value.end, line.end) + 1, line.end);
  const is = (code: string): boolean => line.startsWith(type, code);
  if (is(TYPE_CODES.set)) return VALUES_WITH_COLONS.some((form) => form.test(line.slice(value)));
  if (is(TYPE_CODES.counter) || is(TYPE_CODES.gauge)) return true;
  return !WORD_AND_SAMPLES.test(line.slice(value));
}
