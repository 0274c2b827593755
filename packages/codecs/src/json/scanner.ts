// JSON.parse alone will not do: it needs a string, on Node 20 it rounds large integers, it has no nesting limit, and
// each bad line would cost an exception.
import * as ascii from "../scan/ascii.js";
import * as look from "../scan/look.js";
import { keepTheirOrder } from "../scan/names.js";
import { Span, type Text } from "../scan/text.js";
import { JsonDocument } from "./document.js";
import { formatNumber, quote } from "./literals.js";

const {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DASH,
  DOT,
  E,
  isDigit,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  ZERO,
} = ascii;
const { afterDigits, byteAt } = look;

const MAX_DEPTH = 128;
// Converting between digits and a bigint takes more than linear time.
const MAX_INTEGER_LENGTH = 1000;
/** A double gives so many digits back as they came. */
const EXACT_DIGITS = 15;
const LITERALS = ["true", "false", "null"];
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const FAILED = -1;

/** Scans one JSON text, which is all of a `Text` or a part of it. Each method takes where a part begins, and gives where it ends, or else FAILED. */
export class JsonScanner {
  /** Why it has failed. */
  cause = "";
  readonly #text: Text;
  readonly #end: number;
  readonly #document: JsonDocument;

  constructor(text: Text, { start, end }: Span | Text = text) {
    this.#text = text;
    this.#end = end;
    this.#document = new JsonDocument(start, end);
  }

  document(): JsonDocument | undefined {
    let at = this.#value(this.#document.start, 0);
    if (at !== FAILED && at < this.#end) at = this.#invalid(at);
    return at === FAILED ? undefined : this.#document;
  }

  /** With the blanks around it. */
  #value(start: number, depth: number): number {
    const { bytes } = this.#text;
    const end = this.#end;
    let at = this.#blanks(start);
    const code = byteAt(bytes, at, end);
    if (code === QUOTE) at = this.#string(at);
    else if (code === DASH || isDigit(code)) at = this.#number(at);
    else if (code !== OPEN_BRACE && code !== OPEN_BRACKET) at = this.#literal(at);
    else if (depth === MAX_DEPTH) at = this.#fail(`JSON is nested more than ${MAX_DEPTH} levels deep`);
    else at = this.#container(at + 1, code === OPEN_BRACE ? [] : undefined, depth + 1);
    return at === FAILED ? at : this.#blanks(at);
  }

  /** The inside of an object, if there is a list for its `names`, and otherwise of an array. */
  #container(start: number, names: Span[] | undefined, depth: number): number {
    const { bytes } = this.#text;
    const end = this.#end;
    const close = names ? CLOSE_BRACE : CLOSE_BRACKET;
    let at = this.#blanks(start);
    if (byteAt(bytes, at, end) === close) return at + 1;
    for (;;) {
      if (names) at = this.#name(at, names);
      if (at !== FAILED) at = this.#value(at, depth);
      if (at === FAILED) return at;
      if (byteAt(bytes, at, end) !== COMMA) break;
      at++;
    }
    if (names) this.#document.keepsOrder &&= keepTheirOrder(this.#text, names);
    return byteAt(bytes, at, end) === close ? at + 1 : this.#invalid(at);
  }

  /** With its colon. */
  #name(from: number, names: Span[]): number {
    const { bytes } = this.#text;
    const end = this.#end;
    const { edits } = this.#document;
    const start = this.#blanks(from);
    const editsBefore = edits.length;
    let at = byteAt(bytes, start, end) === QUOTE ? this.#string(start) : this.#invalid(start);
    if (at === FAILED) return at;
    // With an escape, it could be any other name.
    if (edits.length > editsBefore) this.#document.keepsOrder = false;
    names.push(new Span(start + 1, at - 1));
    at = this.#blanks(at);
    return byteAt(bytes, at, end) === COLON ? at + 1 : this.#invalid(at);
  }

  #string(start: number): number {
    const text = this.#text;
    const { bytes } = text;
    const end = this.#end;
    let escaped = false;
    let at = start + 1;
    for (; at < end; at++) {
      const code = bytes[at]!;
      if (code === 0x22 || code < 0x20) break;
      if (code !== BACKSLASH) continue;
      if (!text.matchAt(ESCAPE, ++at)) return this.#invalid(at);
      escaped = true;
    }
    if (byteAt(bytes, at, end) !== QUOTE) return this.#invalid(at);
    if (escaped) this.#edit(start, at + 1, quote(JSON.parse(text.slice(new Span(start, at + 1))) as string));
    return at + 1;
  }

  #number(start: number): number {
    const { bytes } = this.#text;
    const end = this.#end;
    const first = bytes[start] === DASH ? start + 1 : start;
    const isSmall = byteAt(bytes, first, end) === ZERO;
    const point = isSmall ? first + 1 : this.#digits(first);
    let at = point !== FAILED && byteAt(bytes, point, end) === DOT ? this.#digits(point + 1) : point;
    if (at === FAILED) return at;
    const isShort = at - first <= EXACT_DIGITS;
    if ((byteAt(bytes, at, end) & ~0x20) === E) {
      const sign = byteAt(bytes, at + 1, end);
      at = this.#digits(sign === PLUS || sign === DASH ? at + 2 : at + 1);
      return at === FAILED ? at : this.#double(start, at);
    }
    if (at === point) return isShort ? at : this.#longInteger(new Span(start, at));
    // A double is written with no zero at its end, and a very small one with an exponent.
    const staysAsItIs = isShort && bytes[at - 1] !== ZERO && !(isSmall && at - point > 7);
    return staysAsItIs ? at : this.#double(start, at);
  }

  #digits(start: number): number {
    const at = afterDigits(this.#text.bytes, start, this.#end);
    return at > start ? at : this.#invalid(at);
  }

  #double(start: number, end: number): number {
    const number = Number(this.#text.slice(new Span(start, end)));
    if (!Number.isFinite(number)) return this.#fail("a JSON number is too large for a double");
    return this.#edit(start, end, formatNumber(number));
  }

  #longInteger(span: Span): number {
    if (span.end - span.start > MAX_INTEGER_LENGTH)
      return this.#fail(`a JSON integer is more than ${MAX_INTEGER_LENGTH} characters long`);
    if (!Number.isSafeInteger(Number(this.#text.slice(span)))) (this.#document.bigIntegers ??= []).push(span);
    return span.end;
  }

  #literal(at: number): number {
    const rest = new Span(at, this.#end);
    const literal = LITERALS.find((word) => this.#text.startsWith(rest, word));
    return literal === undefined ? this.#invalid(at) : at + literal.length;
  }

  #blanks(start: number): number {
    const at = afterBlanks(this.#text, start, this.#end);
    return at > start ? this.#edit(start, at, "") : at;
  }

  #edit(start: number, end: number, json: string): number {
    this.#document.edits.push({ start, end, json });
    return end;
  }

  #invalid(from: number): number {
    const text = this.#text;
    const at = afterBlanks(text, from, this.#end);
    return this.#fail(
      at >= this.#end ? "JSON is cut short" : `invalid JSON at character ${text.indexAt(at) + 1}`,
    );
  }

  #fail(cause: string): number {
    this.cause = cause;
    return FAILED;
  }
}

export function afterBlanks(text: Text, at: number, end = text.end): number {
  const { bytes } = text;
  for (; at < end; at++) {
    const code = bytes[at]!;
    if (code > 0x20 || (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09)) break;
  }
  return at;
}
