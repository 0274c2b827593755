// `name=value` pairs have no standard. This reads logfmt, and the pairs that firewalls and daemons put among words.
import * as ascii from "../scan/ascii.js";
import * as look from "../scan/look.js";
import { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import { IN_EXTENSION } from "./cef.js";
import { Escapes } from "./escapes.js";
import { equalsAfterName, NAME } from "./name.js";

const {
  APOSTROPHE,
  BACKSLASH,
  BAR,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PARENTHESIS,
  COMMA,
  EQUALS,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PARENTHESIS,
  QUOTE,
  SEMICOLON,
  SPACE,
} = ascii;
const { byteAt } = look;

const IN_QUOTES = new Escapes(/["']/, /[\\nrt]|u[\da-fA-F]{4}/);
const BLANKS = "";
const SUDO = " ; ";
const AUDIT = "msg='";

/** Gives nothing for prose that happens to hold a `=`. */
export function scanPairs(text: Text, { start, end }: Span): Members | undefined {
  if (text.find(EQUALS, start, end) === end) return undefined;
  while (text.bytes[end - 1]! <= SPACE) end--;
  return new PairScanner(text).scan(start, end);
}

/** Each private method takes where a part begins and where the text ends, and most give where the part ends. */
class PairScanner {
  readonly #text: Text;
  readonly #bytes: Uint8Array;
  readonly #pairs = new Members();
  /** What stands between pairs. The first pair settles it. */
  #separator: string | undefined;
  #hasWords = false;
  #hasValue = false;
  /** Once a bracket is found to stay open, no other is followed: that would take quadratic time. */
  #followsBrackets = true;

  constructor(text: Text) {
    this.#text = text;
    this.#bytes = text.bytes;
  }

  scan(start: number, end: number): Members | undefined {
    this.#list(start, end, false);
    const several = this.#pairs.names.length > 1;
    const fits = this.#hasWords ? several && this.#hasValue : several || this.#hasValue;
    return fits ? this.#pairs : undefined;
  }

  #list(at: number, end: number, isInner: boolean): void {
    const bytes = this.#bytes;
    while (at < end) {
      const code = bytes[at]!;
      if (code <= SPACE || isSeparator(code)) {
        at++;
        continue;
      }
      const equals = equalsAfterName(bytes, at, end);
      at = equals < 0 ? this.#word(at, end) : this.#pair(new Span(at, equals), end, isInner);
    }
  }

  /** What a word holds in brackets or quotes is a remark, with any pairs in it. */
  #word(at: number, end: number): number {
    const bytes = this.#bytes;
    this.#hasWords = true;
    for (const start = at; at < end && bytes[at]! > SPACE; at = this.#group(at, end)) {
      if (bytes[at] === QUOTE && (at === start || bytes[at - 1] === EQUALS))
        return closingQuote(bytes, at, end) + 1;
    }
    return at;
  }

  #pair(name: Span, end: number, isInner: boolean): number {
    const text = this.#text;
    const bytes = this.#bytes;
    const start = name.end + 1;
    const first = byteAt(bytes, start, end);
    const isQuoted = first === QUOTE || first === APOSTROPHE;
    const close = isQuoted ? closingQuote(bytes, start, end) : start;
    const separator = (this.#separator ??= this.#findSeparator(close, end));

    if (!isQuoted) {
      const stop = separator === BLANKS ? this.#bareValue(start, end) : this.#upTo(separator, start, end);
      // Check Point, which puts bars between pairs, escapes as CEF does.
      this.#pairs.add(name, separator === "|" ? IN_EXTENSION.undo(text, start, stop) : new Span(start, stop));
      this.#hasValue ||= stop > start;
      return stop;
    }
    if (first === APOSTROPHE && !isInner && this.#isAuditRecord(name, close)) {
      this.#list(start + 1, close, true);
    } else {
      this.#pairs.add(name, IN_QUOTES.undo(text, start + 1, close));
      this.#hasValue = true;
    }
    return close + 1;
  }

  /** auditd wraps a program's own pairs in `msg='…'`. */
  #isAuditRecord({ start }: Span, close: number): boolean {
    return (
      this.#text.startsWith(new Span(start, close), AUDIT) &&
      equalsAfterName(this.#bytes, start + AUDIT.length, close) >= 0
    );
  }

  /** Values may hold `,a=` and the like, so that separates only where the message opens with a pair and no blank does. */
  #findSeparator(start: number, end: number): string {
    const bytes = this.#bytes;
    let separator = BLANKS;
    for (let at = start; at < end; at++) {
      const code = bytes[at]!;
      const equals = code <= SPACE || isSeparator(code) ? equalsAfterName(bytes, at + 1, end) : -1;
      if (equals < 0) continue;
      if (code <= SPACE) return this.#text.startsWith(new Span(at - 2, end), SUDO) ? SUDO : BLANKS;
      if (separator === BLANKS && !this.#hasWords) separator = String.fromCharCode(code);
      if (byteAt(bytes, equals + 1, end) === QUOTE) break;
    }
    return separator;
  }

  /** It ends at a blank, and before the `,` or `;` of a list such as Postfix's. */
  #bareValue(start: number, end: number): number {
    const bytes = this.#bytes;
    if (byteAt(bytes, start, end) <= SPACE) return start;
    let at = this.#group(start, end);
    while (at < end && bytes[at]! > SPACE) at++;
    return bytes[at - 1] === COMMA || bytes[at - 1] === SEMICOLON ? at - 1 : at;
  }

  /** It ends at a separator that a name follows, or that ends the message. */
  #upTo(separator: string, start: number, end: number): number {
    const text = this.#text;
    const bytes = this.#bytes;
    const code = separator.charCodeAt(0);
    for (let at = text.find(code, start, end); at < end; at = text.find(code, at + 1, end)) {
      if (!text.startsWith(new Span(at, end), separator)) continue;
      const next = at + separator.length;
      if (next === end || equalsAfterName(bytes, next, end) >= 0) return at;
    }
    return end;
  }

  /** A bracket with all that it encloses, or else one byte. */
  #group(start: number, end: number): number {
    const bytes = this.#bytes;
    const open = bytes[start]!;
    const close = closerOf(open);
    if (close < 0 || !this.#followsBrackets) return start + 1;
    for (let at = start + 1, depth = 1; at < end; at++) {
      const code = bytes[at];
      if (code === QUOTE) at = closingQuote(bytes, at, end);
      else if (code === open) depth++;
      else if (code === close && --depth === 0) return at + 1;
    }
    this.#followsBrackets = false;
    return start + 1;
  }
}

/** Gives `end` if the message was cut short. A quote before a letter, as in `'it's up'`, closes nothing. */
function closingQuote(bytes: Uint8Array, open: number, end: number): number {
  const quote = bytes[open];
  for (let at = open + 1; at < end; at++) {
    const code = bytes[at];
    if (code === BACKSLASH) at++;
    else if (code === quote && NAME.afterWord(bytes, at + 1, Math.min(at + 2, end)) === at + 1) return at;
  }
  return end;
}

function isSeparator(code: number): boolean {
  return code === COMMA || code === SEMICOLON || code === BAR;
}

function closerOf(code: number): number {
  if (code === OPEN_PARENTHESIS) return CLOSE_PARENTHESIS;
  return code === OPEN_BRACKET ? CLOSE_BRACKET : code === OPEN_BRACE ? CLOSE_BRACE : -1;
}
