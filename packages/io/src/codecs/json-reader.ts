// Reads the values out of text that a shape's pattern has matched. It checks nothing, and relies on the
// pattern: strings have no escapes, and the only white space is one space after a comma or a colon.

export type Fields = Record<string, unknown>;

/** One object's layout. */
export interface Shape {
  readonly template: Fields;
  readonly fields: readonly Field[];
}

export interface Field {
  readonly key: string;
  /** The length of the key as it is written, with its quotes and its colon. */
  readonly width: number;
  /** `undefined` for a scalar, or an array of them. */
  readonly inner: Shape | undefined;
}

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const CLOSE_BRACE = 0x7d;
const LETTER_F = 0x66;
const LETTER_N = 0x6e;
const LETTER_T = 0x74;

/** A double holds every integer of this many digits. */
const EXACT_DIGITS = 15;

export class ShapeReader {
  /** Just past the value that was read last. */
  #end = 0;

  object({ template, fields }: Shape, text: string, start: number): Fields {
    const object = { ...template };
    let place = 0;
    // At the brace or the comma before each field.
    let at = start;
    for (const { key, width, inner } of fields) {
      at = pastSpace(text, pastSpace(text, at + 1) + width);
      store(object, place++, key, inner ? this.object(inner, text, at) : this.#member(text, at));
      at = this.#end;
    }
    this.#end = place === 0 ? at + 2 : at + 1;
    return object;
  }

  #member(text: string, start: number): unknown {
    if (text.charCodeAt(start) !== OPEN_BRACKET) return this.#scalar(text, start);
    const items: unknown[] = [];
    let at = text.charCodeAt(start + 1) === CLOSE_BRACKET ? start + 1 : start;
    for (; text.charCodeAt(at) !== CLOSE_BRACKET; at = this.#end)
      items.push(this.#scalar(text, pastSpace(text, at + 1)));
    this.#end = at + 1;
    return items;
  }

  #scalar(text: string, start: number): unknown {
    const first = text.charCodeAt(start);
    if (first === QUOTE) {
      const close = text.indexOf('"', start + 1);
      this.#end = close + 1;
      return text.slice(start + 1, close);
    }
    if (first <= NINE) return this.#number(text, start);
    this.#end = start + (first === LETTER_F ? "false" : "true").length;
    return first === LETTER_N ? null : first === LETTER_T;
  }

  /** As `Number`, which is slow. A short decimal is an exact integer over an exact power of ten, so it is rounded once. */
  #number(text: string, start: number): number {
    const negative = text.charCodeAt(start) === MINUS;
    let digits = 0;
    let scale = 0;
    let at = negative ? start + 1 : start;
    let code = text.charCodeAt(at);
    for (; (code >= ZERO && code <= NINE) || code === POINT; code = text.charCodeAt(++at)) {
      if (code === POINT) scale = 1;
      else {
        digits = digits * 10 + (code - ZERO);
        scale *= 10;
      }
    }
    const isShort = at - start <= EXACT_DIGITS && endsNumber(code);
    while (!endsNumber(code)) code = text.charCodeAt(++at);
    this.#end = at;
    if (!isShort) return Number(text.slice(start, at));
    const size = scale === 0 ? digits : digits / scale;
    return negative ? -size : size;
  }
}

function endsNumber(code: number): boolean {
  return code === COMMA || code === CLOSE_BRACE || code === CLOSE_BRACKET;
}

function pastSpace(text: string, at: number): number {
  return text.charCodeAt(at) === SPACE ? at + 1 : at;
}

/** The branches are alike on purpose: V8 is quick at an assignment that only ever sees one key. */
function store(object: Fields, place: number, key: string, value: unknown): void {
  if (place === 0) object[key] = value;
  else if (place === 1) object[key] = value;
  else if (place === 2) object[key] = value;
  else if (place === 3) object[key] = value;
  else if (place === 4) object[key] = value;
  else if (place === 5) object[key] = value;
  else if (place === 6) object[key] = value;
  else if (place === 7) object[key] = value;
  else object[key] = value;
}
