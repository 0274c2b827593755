/* oxlint-disable no-control-regex -- control characters are what this file looks for */

// DEL, the C1 controls, the line and paragraph separators, and the marks that reorder text.
const UNSAFE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
// Those, what JSON itself escapes, and surrogates, which need an escape when they stand alone.
const NOT_PLAIN = /["\\\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;

const MAX_DEPTH = 1000;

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
  switch (typeof value) {
    case "string":
      return quote(value);
    case "bigint":
      return String(value);
    case "object":
      if (value === null) return "null";
      if (depth >= MAX_DEPTH) {
        throw new TypeError(`an event must not contain itself or nest more than ${MAX_DEPTH} levels deep`);
      }
      return Array.isArray(value) ? writeArray(value, depth + 1) : writeObject(value, depth + 1);
    default:
      return Object.is(value, -0) ? "-0" : JSON.stringify(value);
  }
}

function hasToJson(value: unknown): value is { toJSON(key: string): unknown } {
  return (
    typeof value === "object" && value !== null && "toJSON" in value && typeof value.toJSON === "function"
  );
}

function writeArray(items: unknown[], depth: number): string {
  let json = "[";
  for (let index = 0; index < items.length; index++) {
    json += (index === 0 ? "" : ",") + (write(items[index], index, depth) ?? "null");
  }
  return json + "]";
}

function writeObject(object: object, depth: number): string {
  let json = "";
  for (const [key, value] of Object.entries(object)) {
    const member = write(value, key, depth);
    if (member !== undefined) json += `${json === "" ? "" : ","}${quote(key)}:${member}`;
  }
  return `{${json}}`;
}

function quote(text: string): string {
  if (!NOT_PLAIN.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    UNSAFE,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
