// JSON.parse will not do: it needs a string, on Node 20 it rounds large integers, it has no nesting limit, and each
// bad line would cost an exception.
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  CR,
  DASH,
  DOT,
  E,
  isDigit,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  SPACE,
  TAB,
  ZERO,
} from "../scan/ascii.js";
import { Cursor } from "../scan/cursor.js";
import { numberAt } from "../scan/number.js";
import { Members, type Value } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";

const MAX_DEPTH = 128;
// Converting between digits and a bigint takes more than linear time.
const MAX_INTEGER_LENGTH = 1000;

const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;

/** Scans one JSON text. A method that gives `undefined` has failed, and `cause` says why. */
export class JsonScanner {
  readonly #cursor: Cursor;
  #limit: string | undefined = undefined;

  constructor(text: Text) {
    this.#cursor = new Cursor(text);
  }

  get cause(): string {
    const { text, at, ended } = this.#cursor;
    return this.#limit ?? (ended ? "JSON is cut short" : `invalid JSON at character ${text.indexAt(at) + 1}`);
  }

  document(): Value | undefined {
    const value = this.#value(0);
    skipBlanks(this.#cursor);
    return this.#cursor.ended ? value : undefined;
  }

  #value(depth: number): Value | undefined {
    const cursor = this.#cursor;
    skipBlanks(cursor);
    if (cursor.sees(QUOTE)) return scanString(cursor);
    if (cursor.sees(DASH) || isDigit(cursor.code)) return this.#number();
    if (cursor.sees(OPEN_BRACE) || cursor.sees(OPEN_BRACKET)) {
      if (depth === MAX_DEPTH) return this.#exceeded(`JSON is nested more than ${MAX_DEPTH} levels deep`);
      return cursor.sees(OPEN_BRACE) ? this.#object(depth + 1) : this.#array(depth + 1);
    }
    if (cursor.takeWord("true")) return true;
    if (cursor.takeWord("false")) return false;
    return cursor.takeWord("null") ? null : undefined;
  }

  #object(depth: number): Value | undefined {
    const cursor = this.#cursor;
    const members = new Members("replace");
    cursor.step();
    if (takeToken(cursor, CLOSE_BRACE)) return members;
    do {
      skipBlanks(cursor);
      const name = scanString(cursor);
      const value = name !== undefined && takeToken(cursor, COLON) ? this.#value(depth) : undefined;
      if (name === undefined || value === undefined) return undefined;
      members.add(name, value);
    } while (takeToken(cursor, COMMA));
    return cursor.take(CLOSE_BRACE) ? members : undefined;
  }

  #array(depth: number): Value | undefined {
    const cursor = this.#cursor;
    const array: Value[] = [];
    cursor.step();
    if (takeToken(cursor, CLOSE_BRACKET)) return array;
    do {
      const value = this.#value(depth);
      if (value === undefined) return undefined;
      array.push(value);
    } while (takeToken(cursor, COMMA));
    return cursor.take(CLOSE_BRACKET) ? array : undefined;
  }

  #number(): number | bigint | undefined {
    const cursor = this.#cursor;
    const start = cursor.at;
    cursor.take(DASH);
    if (!cursor.take(ZERO) && !cursor.skipDigits()) return undefined;
    const integerEnd = cursor.at;
    if (cursor.take(DOT) && !cursor.skipDigits()) return undefined;
    if (cursor.takeLetter(E)) {
      if (!cursor.take(PLUS)) cursor.take(DASH);
      if (!cursor.skipDigits()) return undefined;
    }
    const span = cursor.since(start);
    const number = numberAt(cursor.text, span);
    if (cursor.at > integerEnd) {
      return Number.isFinite(number) ? number : this.#exceeded("a JSON number is too large for a double");
    }
    if (Number.isSafeInteger(number)) return number;
    if (cursor.at - start <= MAX_INTEGER_LENGTH) return BigInt(cursor.text.slice(span));
    return this.#exceeded(`a JSON integer is more than ${MAX_INTEGER_LENGTH} characters long`);
  }

  #exceeded(limit: string): undefined {
    this.#limit = limit;
    return undefined;
  }
}

export function skipBlanks(cursor: Cursor): void {
  while (
    cursor.code <= SPACE &&
    (cursor.take(SPACE) || cursor.take(LF) || cursor.take(CR) || cursor.take(TAB))
  );
}

function takeToken(cursor: Cursor, code: number): boolean {
  skipBlanks(cursor);
  return cursor.take(code);
}

function scanString(cursor: Cursor): Span | string | undefined {
  const { bytes, end, at: start } = cursor;
  if (!cursor.take(QUOTE)) return undefined;
  for (let escaped = false; ; escaped = true) {
    let { at } = cursor;
    for (; at < end; at++) {
      const code = bytes[at]!;
      if (code === 0x22 || code === 0x5c || code < 0x20) break;
    }
    cursor.moveTo(at);
    if (cursor.take(QUOTE))
      return escaped ? String(JSON.parse(cursor.text.slice(cursor.since(start)))) : new Span(start + 1, at);
    if (!cursor.take(BACKSLASH) || !cursor.match(ESCAPE)) return undefined;
  }
}
