// Lines of JSON mostly have the same keys in the same order. A pattern made from one of them reads the
// next in a fraction of the time that `JSON.parse` takes, as it has no keys to look up. A pattern
// matches only valid JSON, and all that it does not match goes to `JSON.parse`, errors included.

type Fields = Record<string, unknown>;

/** One object's layout. A field with no `inner` is the pattern's next group. */
interface Shape {
  readonly template: Fields;
  readonly fields: readonly { readonly key: string; readonly type: string; readonly inner?: Shape }[];
  readonly source: string;
}

const PLAIN_TEXT = String.raw`[^"\\\x00-\x1f]*`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const GROUPS: Readonly<Record<string, string>> = {
  string: `"(${PLAIN_TEXT})"`,
  number: `(${NUMBER})`,
  boolean: "(true|false)",
  null: "(null)",
};

/** Bounds the size and depth of a pattern. */
const LONGEST_LINE = 2048;
/** Making a pattern costs as much as parsing hundreds of lines, so it is tried less and less often. */
const FIRST_WAIT = 16;

/** Gives what `JSON.parse` gives, for the lines of one stream. */
export class ShapedParser {
  #shape: Shape | undefined;
  #pattern: RegExp | undefined;
  #group = 0;
  /** Rises with each line that does not match, and falls with each that does. */
  #misses = 0;
  #wait = FIRST_WAIT;

  /** Where the next line starts, after a `match` that succeeded. */
  get next(): number {
    return this.#pattern?.lastIndex ?? 0;
  }

  /** The value of the line at `start`, if it has the usual shape. */
  match(text: string, start: number): Fields | undefined {
    const pattern = this.#pattern;
    if (!pattern || !this.#shape) return undefined;
    pattern.lastIndex = start;
    const match = pattern.exec(text);
    if (!match) return undefined;
    if (this.#misses > 0) this.#misses--;
    this.#group = 1;
    return this.#build(this.#shape, match);
  }

  /** For a line that did not `match`. */
  parse(line: string): unknown {
    if (line.length > LONGEST_LINE) return JSON.parse(line);
    const value: unknown = JSON.parse(line);
    this.#misses++;
    if (this.#misses === FIRST_WAIT) this.#pattern = undefined;
    if (this.#misses === this.#wait) this.#learn(value);
    return value;
  }

  #learn(value: unknown): void {
    this.#shape = shapeOf(value);
    this.#pattern = this.#shape && new RegExp(`${this.#shape.source}\\n`, "y");
    this.#misses = 0;
    this.#wait = Math.min(this.#wait * 2, 2 ** 14);
  }

  #build({ template, fields }: Shape, match: RegExpExecArray): Fields {
    const object = { ...template };
    let place = 0;
    for (const { key, type, inner } of fields) {
      store(
        object,
        place++,
        key,
        inner ? this.#build(inner, match) : valueOf(type, match[this.#group++] ?? ""),
      );
    }
    return object;
  }
}

function valueOf(type: string, text: string): unknown {
  if (type === "string") return text;
  if (type === "number") return numberOf(text);
  return type === "boolean" ? text === "true" : null;
}

/** As `Number`, which is slow for the usual small integer. */
function numberOf(text: string): number {
  if (text.length > 9) return Number(text);
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return Number(text);
    value = value * 10 + digit;
  }
  return value;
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

/** `undefined` for anything but objects, nested or not, of strings, numbers, booleans and nulls. */
function shapeOf(value: unknown): Shape | undefined {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  const fields: Shape["fields"][number][] = [];
  const sources: string[] = [];
  for (const [key, member] of Object.entries(value)) {
    const type = member === null ? "null" : typeof member;
    const inner = shapeOf(member);
    const source = inner?.source ?? GROUPS[type];
    if (source === undefined) return undefined;
    fields.push({ key, type, inner });
    sources.push(`${JSON.stringify(key).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}: ?${source}`);
  }
  // From `JSON.parse`, so that the copies are laid out in memory as its own objects are.
  const template = JSON.parse(`{${fields.map(({ key }) => `${JSON.stringify(key)}:null`).join()}}`) as Fields;
  return { template, fields, source: `\\{${sources.join(", ?")}\\}` };
}
