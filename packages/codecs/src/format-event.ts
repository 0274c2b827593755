import { types } from "node:util";
import { formatNumber, quote } from "./json/literals.js";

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
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return formatNumber(value);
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

function writeArray(items: unknown[], depth: number): string {
  let json = "[";
  for (let index = 0; index < items.length; index++) {
    json += (index === 0 ? "" : ",") + (write(items[index], index, depth) ?? "null");
  }
  return json + "]";
}

function writeObject(object: Record<string, unknown>, depth: number): string {
  let json = "";
  for (const name of Object.keys(object)) {
    const member = write(object[name], name, depth);
    if (member !== undefined) json += `${json === "" ? "" : ","}${quote(name)}:${member}`;
  }
  return `{${json}}`;
}
