import type { Cursor } from "../cursor.js";
import type { Params } from "../events.js";
import { addParam, getOwn, setOwn } from "../records.js";

/** Reads `[id name="value"]...`: all of it, or nothing if any part is malformed. */
export function readStructuredData(cursor: Cursor): Record<string, Params> | undefined {
  const start = cursor.at;
  const elements: Record<string, Params> = {};
  while (cursor.take("[")) {
    const id = readName(cursor);
    if (id === "") return cursor.rewind(start);
    const params = getOwn(elements, id) ?? {};
    if (!readParams(cursor, params)) return cursor.rewind(start);
    setOwn(elements, id, params);
  }
  return cursor.at > start ? elements : undefined;
}

function readParams(cursor: Cursor, params: Params): boolean {
  for (;;) {
    cursor.skipSpaces();
    if (cursor.take("]")) return true;
    const name = readName(cursor);
    const value = name !== "" && cursor.take("=") && cursor.take('"') ? readValue(cursor) : undefined;
    if (value === undefined) return false;
    addParam(params, name, value);
  }
}

/** A name ends at a space, a control character, `=`, `]` or `"`. */
function readName(cursor: Cursor): string {
  const { text, at: start } = cursor;
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0x20 || code === 0x3d || code === 0x5d || code === 0x22) break;
  }
  cursor.at = at;
  return text.slice(start, at);
}

/** Reads past the closing quote. A backslash escapes `"`, `\` and `]`, and is itself before anything else. */
function readValue(cursor: Cursor): string | undefined {
  const { text, at: start } = cursor;
  let escaped = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x5c) {
      escaped = true;
      at++;
    } else if (code === 0x22) {
      cursor.at = at + 1;
      const value = text.slice(start, at);
      return escaped ? value.replace(/\\(["\\\]])/g, "$1") : value;
    }
  }
  return undefined;
}
