import { isRejected, type JsonEvent, type Rejection } from "../events.js";
import { type Decoded, decodeText, reject, splitLines, withRaw } from "../text.js";
import { JsonReader } from "./value.js";

/**
 * Parses one JSON document, or else JSON lines, each of which is an event or a rejection.
 *
 * @example
 * parseJson('{"id":9007199254740993}'); // [{ format: "json", data: { id: 9007199254740993n } }]
 */
export function parseJson(data: Uint8Array | string): Array<JsonEvent | Rejection> {
  return readJson(decodeText(data));
}

export function readJson(decoded: Decoded): Array<JsonEvent | Rejection> {
  const whole = readDocument(decoded);
  if (!isRejected(whole) || isIndentedDocument(decoded.text)) return [whole];
  const lines = splitLines(decoded);
  return lines.length > 1 ? lines.map(readDocument) : [whole];
}

export function readDocument(decoded: Decoded): JsonEvent | Rejection {
  const reader = new JsonReader(decoded.text);
  const data = reader.document();
  if (data === undefined) return reject("json", reader.cause, decoded);
  return withRaw<JsonEvent>({ format: "json", data }, decoded);
}

/** Some lines of a broken, pretty-printed document are valid JSON, but they were never sent as events. */
export function isIndentedDocument(text: string): boolean {
  return /^[[{]\r?\n[ \t]/.test(text);
}
