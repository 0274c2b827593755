// JSON.parse will not do: on Node 20 it rounds large integers, it has no nesting limit, and each bad line
// would cost an exception.
import { Cursor, isDigit } from "../cursor.js";
import type { JsonValue } from "../events.js";
import { setOwn } from "../records.js";

const MAX_DEPTH = 128;
// Converting between digits and a bigint takes more than linear time.
const MAX_INTEGER_LENGTH = 1000;

const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const LITERAL = /true|false|null/y;

/** Reads one JSON text. A method that gives `undefined` has failed, and `cause` says why. */
export class JsonReader extends Cursor {
  #limit: string | undefined = undefined;

  get cause(): string {
    return this.#limit ?? (this.ended ? "JSON is cut short" : `invalid JSON at character ${this.at + 1}`);
  }

  document(): JsonValue | undefined {
    const value = this.#value(0);
    this.#skipBlanks();
    return this.ended ? value : undefined;
  }

  #value(depth: number): JsonValue | undefined {
    this.#skipBlanks();
    if (this.sees('"')) return this.#string();
    if (this.sees("-") || isDigit(this.peek())) return this.#number();
    if (this.sees("{") || this.sees("[")) {
      if (depth === MAX_DEPTH) return this.#exceeded(`JSON is nested more than ${MAX_DEPTH} levels deep`);
      return this.sees("{") ? this.#object(depth + 1) : this.#array(depth + 1);
    }
    const literal = this.match(LITERAL)?.[0];
    if (literal === undefined) return undefined;
    return literal === "null" ? null : literal === "true";
  }

  #object(depth: number): JsonValue | undefined {
    const object: Record<string, JsonValue> = {};
    this.at++;
    if (this.#token("}")) return object;
    do {
      this.#skipBlanks();
      const key = this.#string();
      if (key === undefined || !this.#token(":")) return undefined;
      const value = this.#value(depth);
      if (value === undefined) return undefined;
      setOwn(object, key, value);
    } while (this.#token(","));
    return this.take("}") ? object : undefined;
  }

  #array(depth: number): JsonValue | undefined {
    const array: JsonValue[] = [];
    this.at++;
    if (this.#token("]")) return array;
    do {
      const value = this.#value(depth);
      if (value === undefined) return undefined;
      array.push(value);
    } while (this.#token(","));
    return this.take("]") ? array : undefined;
  }

  #string(): string | undefined {
    const start = this.at;
    if (!this.take('"')) return undefined;
    let escaped = false;
    for (let code = this.peek(); code !== 0x22; code = this.peek()) {
      if (code < 0x20) return undefined;
      this.at++;
      if (code !== 0x5c) continue;
      if (!this.skip(ESCAPE)) return undefined;
      escaped = true;
    }
    this.at++;
    return escaped ? String(JSON.parse(this.since(start))) : this.text.slice(start + 1, this.at - 1);
  }

  #number(): number | bigint | undefined {
    const start = this.at;
    this.take("-");
    if (!this.take("0") && !this.skipDigits()) return undefined;
    const integerEnd = this.at;
    if (this.take(".") && !this.skipDigits()) return undefined;
    if (this.take("e") || this.take("E")) {
      if (!this.take("+")) this.take("-");
      if (!this.skipDigits()) return undefined;
    }
    const text = this.since(start);
    const number = Number(text);
    if (this.at > integerEnd) {
      return Number.isFinite(number) ? number : this.#exceeded("a JSON number is too large for a double");
    }
    if (Number.isSafeInteger(number)) return number;
    if (text.length <= MAX_INTEGER_LENGTH) return BigInt(text);
    return this.#exceeded(`a JSON integer is more than ${MAX_INTEGER_LENGTH} characters long`);
  }

  #token(char: string): boolean {
    this.#skipBlanks();
    return this.take(char);
  }

  #skipBlanks(): void {
    let code = this.peek();
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) {
      this.at++;
      code = this.peek();
    }
  }

  #exceeded(limit: string): undefined {
    this.#limit = limit;
    return undefined;
  }
}
