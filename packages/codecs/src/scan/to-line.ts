// Writes a scan as JSON, from the datagram's bytes to the output's, exactly as `formatEvent` writes its event.
import { Buffer } from "node:buffer";
import { formatEvent } from "../format-event.js";
import { JsonDocument } from "../json/document.js";
import { ESCAPES, formatNumber, quote } from "../json/literals.js";
import { writeIso, writeMilliseconds } from "../time/iso.js";
import * as ascii from "./ascii.js";
import { keepTheirOrder } from "./names.js";
import { Members, Parsed, type Scan, Time, type Value } from "./scan.js";
import { codePointAt, sizeOf, Span, type Text } from "./text.js";
import { LABELS, Word } from "./words.js";

const { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, DOT, OPEN_BRACE, OPEN_BRACKET, QUOTE, Z } = ascii;

/** `\u001b`. */
const MOST_FOR_A_BYTE = 6;
/** More than is written between two checks for room: a label, and a keyword or a time. */
const SLACK = 64;
/** In place of the quote that is to be escaped: a byte that is escaped anyway. */
const NO_QUOTE = 0;

/**
 * It gives up where room may run out, and for the rare names whose place only an object can settle. The line must
 * then be made by way of the event.
 */
export class LineWriter {
  at: number;
  readonly #view: DataView;
  readonly #text: Text;
  /** Once `at` is beyond this, the writer has given up. */
  #limit: number;

  constructor(view: DataView, at: number, text: Text) {
    this.#view = view;
    this.#text = text;
    this.#limit = view.byteLength - SLACK;
    this.at = at;
  }

  get gaveUp(): boolean {
    return this.at > this.#limit;
  }

  /** Opens the line, with `receivedAt` and `source`. */
  origin(receivedAt: number, host: string, port: number): void {
    const view = this.#view;
    const start = this.at;
    if (!this.#hasRoom(host.length)) return;
    let at = LABELS.receivedAt.writeTo(view, start);
    view.setUint8(start, OPEN_BRACE);
    view.setUint8(at, QUOTE);
    at = writeMilliseconds(view, at + 1, receivedAt);
    view.setUint8(at, QUOTE);
    this.at = LABELS.source.writeTo(view, at + 1);
    this.#source(host, port);
  }

  /** Writes `format` and all that follows it, with the closing brace. */
  fields({ fields }: Scan): void {
    for (let index = 0; index < fields.length && !this.gaveUp; index += 2) {
      const value = fields[index + 1];
      if (value === undefined) continue;
      this.at = (fields[index] as Word).writeTo(this.#view, this.at);
      if (value instanceof Span) this.#span(value);
      else if (value instanceof Word) this.at = value.writeTo(this.#view, this.at);
      else this.#value(value);
    }
    this.#put(CLOSE_BRACE);
  }

  string(string: string): void {
    if (!this.#hasRoom(string.length)) return;
    const view = this.#view;
    const { at } = this;
    for (let index = 0; index < string.length; index++) {
      const code = string.charCodeAt(index);
      if (!isPlain(code, QUOTE)) return this.#json(quote(string));
      view.setUint8(at + 1 + index, code);
    }
    view.setUint8(at, QUOTE);
    view.setUint8(at + 1 + string.length, QUOTE);
    this.at = at + 2 + string.length;
  }

  /** An IPv4 sender is written in its parts, as that is quicker than joining them. */
  #source(host: string, port: number): void {
    const view = this.#view;
    let { at } = this;
    view.setUint8(at++, QUOTE);
    for (let index = 0; index < host.length; index++) {
      const code = host.charCodeAt(index);
      if (code < 0x2e || code > 0x39) return this.string(sourceOf(host, port));
      view.setUint8(at++, code);
    }
    if ((port & 0xffff) !== port) return this.string(sourceOf(host, port));
    view.setUint8(at++, COLON);
    const end = at + (port > 9999 ? 5 : port > 999 ? 4 : port > 99 ? 3 : port > 9 ? 2 : 1);
    for (let last = end - 1, rest = port; last >= at; last--, rest = (rest / 10) | 0)
      view.setUint8(last, 0x30 + (rest % 10));
    view.setUint8(end, QUOTE);
    this.at = end + 1;
  }

  #value(value: Value): void {
    if (this.gaveUp) return;
    if (value instanceof Span) this.#span(value);
    else if (value instanceof Time) this.#time(value);
    else if (typeof value === "number") this.#ascii(formatNumber(value));
    else if (typeof value === "string") this.string(value);
    else if (value instanceof Members) this.#members(value);
    else if (value instanceof JsonDocument) this.#document(value);
    else if (value instanceof Parsed) this.#checkedJson(formatEvent(value.value));
    else if (Array.isArray(value)) this.#array(value);
    else this.#ascii(String(value));
  }

  #array(items: Value[]): void {
    this.#put(OPEN_BRACKET);
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.#put(COMMA);
      this.#value(items[index]!);
    }
    this.#put(CLOSE_BRACKET);
  }

  #members({ names, values }: Members): void {
    if (!keepTheirOrder(this.#text, names)) this.#limit = -1;
    this.#put(OPEN_BRACE);
    for (let index = 0; index < names.length; index++) {
      if (index > 0) this.#put(COMMA);
      this.#value(names[index]!);
      this.#put(COLON);
      this.#value(values[index]!);
    }
    this.#put(CLOSE_BRACE);
  }

  /** A document is its own JSON, but for its edits. */
  #document(document: JsonDocument): void {
    if (!document.keepsOrder) this.#limit = -1;
    let from = document.start;
    for (const { start, end, json } of document.edits) {
      this.#copy(from, start, NO_QUOTE);
      if (json !== "") this.#checkedJson(json);
      from = end;
    }
    this.#copy(from, document.end, NO_QUOTE);
  }

  #time({ seconds, decimals }: Time): void {
    const view = this.#view;
    const isText = typeof decimals === "string";
    if (decimals !== undefined && !this.#hasRoom(isText ? decimals.length : decimals.end - decimals.start))
      return;
    view.setUint8(this.at, QUOTE);
    let at = writeIso(view, this.at + 1, seconds);
    if (isText) at = writeAscii(view, at, `.${decimals}`);
    else if (decimals !== undefined) {
      const { bytes } = this.#text;
      view.setUint8(at++, DOT);
      for (let from = decimals.start; from < decimals.end; from++) view.setUint8(at++, bytes[from]!);
    }
    view.setUint16(at, (Z << 8) | QUOTE);
    this.at = at + 2;
  }

  #span({ start, end }: Span): void {
    this.#put(QUOTE);
    this.#copy(start, end, QUOTE);
    this.#put(QUOTE);
  }

  /** Copies a part of the text, with escapes for `quoteMark` and for all else that is not plain. */
  #copy(start: number, end: number, quoteMark: number): void {
    if (!this.#hasRoom(end - start)) return;
    const view = this.#view;
    const { bytes } = this.#text;
    const shift = this.at - start;
    const quoteMarks = quoteMark * 0x01010101;
    // Four bytes at a time. The last four may overlap those before them.
    let from = start;
    for (const last = end - 4; from < end && last >= start;) {
      const next = Math.min(from, last);
      const four =
        bytes[next]! | (bytes[next + 1]! << 8) | (bytes[next + 2]! << 16) | (bytes[next + 3]! << 24);
      if (!arePlain(four, quoteMarks)) break;
      view.setInt32(next + shift, four, true);
      from = next + 4;
    }
    this.at = from + shift;
    if (from < end) this.#characters(from, end, quoteMark);
  }

  #characters(from: number, end: number, quoteMark: number): void {
    const view = this.#view;
    const { bytes } = this.#text;
    let { at } = this;
    while (from < end) {
      const lead = bytes[from]!;
      if (isPlain(lead, quoteMark)) {
        view.setUint8(at++, lead);
        from++;
        continue;
      }
      const next = from + sizeOf(lead);
      const escape = ESCAPES.get(lead < 0x80 ? lead : codePointAt(bytes, from));
      if (escape === undefined) while (from < next) view.setUint8(at++, bytes[from++]!);
      else at = writeAscii(view, at, escape);
      from = next;
    }
    this.at = at;
  }

  #checkedJson(json: string): void {
    if (this.#hasRoom(json.length)) this.#json(json);
  }

  #json(json: string): void {
    this.at += Buffer.from(this.#view.buffer, this.#view.byteOffset + this.at).write(json);
  }

  #ascii(json: string): void {
    if (this.#hasRoom(json.length)) this.at = writeAscii(this.#view, this.at, json);
  }

  #put(code: number): void {
    if (!this.gaveUp) this.#view.setUint8(this.at++, code);
  }

  /** Gives up if there is none. */
  #hasRoom(length: number): boolean {
    if (this.at + length * MOST_FOR_A_BYTE <= this.#limit) return true;
    this.#limit = -1;
    return false;
  }
}

export function sourceOf(host: string, port: number): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

function writeAscii(view: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) view.setUint8(at++, text.charCodeAt(index));
  return at;
}

/** Printable ASCII, other than the quote mark and `\`. */
function isPlain(code: number, quoteMark: number): boolean {
  return code >= 0x20 && code < 0x7f && code !== quoteMark && code !== 0x5c;
}

/** `isPlain` of four bytes at once. Each term sets a top bit if some byte is of its kind. */
function arePlain(four: number, quoteMarks: number): boolean {
  const control = (four - 0x20202020) | 0;
  const high = (four + 0x01010101) | four;
  const quotes = ((four ^ quoteMarks) - 0x01010101) | 0;
  const backslash = ((four ^ 0x5c5c5c5c) - 0x01010101) | 0;
  return ((control | high | quotes | backslash) & 0x80808080) === 0;
}
