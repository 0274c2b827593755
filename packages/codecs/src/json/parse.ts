import type { JsonEvent, Rejection } from "../events.js";
import { CR, LF, OPEN_BRACE, OPEN_BRACKET, SPACE, TAB } from "../scan/ascii.js";
import { byteAt } from "../scan/look.js";
import { reject, Scan } from "../scan/scan.js";
import { Text } from "../scan/text.js";
import { toEvent } from "../scan/to-event.js";
import { KINDS, LABELS } from "../scan/words.js";
import { JsonScanner } from "./scanner.js";

/**
 * Parses one JSON document, or else JSON lines, each of which is an event or a rejection.
 *
 * @example
 * parseJson('{"id":9007199254740993}'); // [{ format: "json", data: { id: 9007199254740993n } }]
 */
export function parseJson(data: Uint8Array | string): Array<JsonEvent | Rejection> {
  return scanJson(Text.of(data)).map((scan) => toEvent(scan));
}

export function scanJson(text: Text): Scan[] {
  const whole = scanDocument(text);
  if (!whole.isRejection || isIndentedDocument(text)) return [whole];
  const lines = text.lines();
  return lines.length > 1 ? lines.map(scanDocument) : [whole];
}

export function scanDocument(text: Text): Scan {
  const scanner = new JsonScanner(text);
  const data = scanner.document();
  return data === undefined
    ? reject(text, "json", scanner.cause)
    : new Scan(text, [LABELS.format, KINDS.json, LABELS.data, data]);
}

export function opensContainer({ bytes, end }: Text, at: number): boolean {
  const code = byteAt(bytes, at, end);
  return code === OPEN_BRACE || code === OPEN_BRACKET;
}

/** Some lines of a broken, pretty-printed document are valid JSON, but they were never sent as events. */
export function isIndentedDocument(text: Text): boolean {
  const { bytes, start, end } = text;
  const at = byteAt(bytes, start + 1, end) === CR ? start + 2 : start + 1;
  const indent = byteAt(bytes, at + 1, end);
  return opensContainer(text, start) && byteAt(bytes, at, end) === LF && (indent === SPACE || indent === TAB);
}
