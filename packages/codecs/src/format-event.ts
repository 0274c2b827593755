/* oxlint-disable no-control-regex -- control characters are what this file looks for */
import { types } from "node:util";

// DEL, the C1 controls, the line and paragraph separators, and the marks that reorder text.
const UNSAFE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
// Those, what JSON itself escapes, and surrogates, which need an escape when they stand alone.
const NOT_PLAIN = /["\\\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;

const MAX_DEPTH = 1000;

/** One of our own fields. Most hold what they held in the event before, and then so does their JSON. */
class TextField {
  readonly #opening: string;
  readonly #following: string;
  readonly #repeats: boolean;
  #value: string | undefined = undefined;
  #first = false;
  #json = "";

  constructor(name: string) {
    // These two rarely repeat, and comparing them costs as much as writing them.
    this.#repeats = name !== "timestamp" && name !== "message";
    // Joining gives a flat string, where a template would give pieces to be walked for every line.
    this.#opening = ['{"', name, '":"'].join("");
    this.#following = [',"', name, '":"'].join("");
  }

  /** The member, after the `{` or `,` that goes before it. */
  write(value: string, first: boolean): string {
    if (!this.#repeats || value !== this.#value || first !== this.#first) {
      this.#json = `${first ? this.#opening : this.#following}${escape(value)}"`;
      this.#value = value;
      this.#first = first;
    }
    return this.#json;
  }
}

const TEXT_FIELDS = new Map(
  "receivedAt source format facility severity timestamp hostname app procId msgId message name type"
    .split(" ")
    .map((name) => [name, new TextField(name)]),
);

/**
 * Writes an event as one line of JSON, without the newline. Nothing in it can break the line or drive a
 * terminal. It takes whatever `JSON.stringify` takes, and writes a `bigint` as its digits.
 *
 * @throws TypeError if the event contains itself, or is a value that JSON leaves out, such as `undefined`.
 * @example
 * formatEvent({ id: 9007199254740993n }); // {"id":9007199254740993}
 */
export function formatEvent(event: unknown): string {
  const line = write(event, "", 0);
  if (line === undefined)
    throw new TypeError(`an event must be a value that JSON can hold, got ${typeof event}`);
  return line;
}

function write(value: unknown, key: string | number, depth: number): string | undefined {
  if (hasToJson(value)) value = value.toJSON(String(key));
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return writeNumber(value);
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (depth >= MAX_DEPTH) {
    throw new TypeError(`an event must not contain itself or nest more than ${MAX_DEPTH} levels deep`);
  }
  if (Array.isArray(value)) return writeArray(value, depth + 1);
  if (value.constructor !== Object && types.isBoxedPrimitive(value))
    return write(value.valueOf(), key, depth + 1);
  return writeObject(value as Record<string, unknown>, depth + 1);
}

function hasToJson(value: unknown): value is { toJSON(key: string): unknown } {
  return (
    typeof value === "object" &&
    value !== null &&
    typeof (value as { toJSON?: unknown }).toJSON === "function"
  );
}

function writeNumber(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? String(value) : "null";
}

function writeArray(items: unknown[], depth: number): string {
  let json = "[";
  for (let index = 0; index < items.length; index++) {
    json += (index === 0 ? "" : ",") + (write(items[index], index, depth) ?? "null");
  }
  return json + "]";
}

function writeObject(object: Record<string, unknown>, depth: number): string {
  let json = "";
  for (const key in object) {
    // V8 compiles this spelling away inside a for-in, and not Object.hasOwn.
    if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
    const value = object[key];
    const field = depth === 1 ? TEXT_FIELDS.get(key) : undefined;
    if (field !== undefined && typeof value === "string") {
      json += field.write(value, json === "");
    } else {
      const member = write(value, key, depth);
      if (member !== undefined) json += `${json === "" ? "{" : ","}${quote(key)}:${member}`;
    }
  }
  return json === "" ? "{}" : json + "}";
}

function quote(text: string): string {
  return `"${escape(text)}"`;
}

function escape(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
