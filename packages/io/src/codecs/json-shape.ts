// Lines of JSON mostly have the same keys in the same order. A pattern made from one of them checks the
// next, whose values are then read in a fraction of the time that `JSON.parse` takes, as there are no
// keys to look up. A pattern matches only valid JSON, and all that it does not match goes to
// `JSON.parse`, errors included.
import { type Field, type Fields, type Shape, ShapeReader } from "./json-reader.js";

const PLAIN_TEXT = String.raw`"[^"\\\x00-\x1f]*"`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const SCALAR = `(?:${PLAIN_TEXT}|${NUMBER}|true|false|null)`;

/** `JSON.parse` is the quicker at a longer array. */
const LONGEST_ARRAY = 8;
const ARRAY = String.raw`\[(?:${SCALAR}(?:, ?${SCALAR}){0,${LONGEST_ARRAY - 1}})?\]`;

/** Bounds the size and depth of a pattern. */
const LONGEST_LINE = 2048;
/** Making a pattern costs as much as parsing hundreds of lines, so it is tried less and less often. */
const FIRST_WAIT = 16;

/** Gives what `JSON.parse` gives, for the lines of one stream. */
export class ShapedParser {
  readonly #reader = new ShapeReader();
  #shape: Shape | undefined;
  #pattern: RegExp | undefined;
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
    if (!pattern.test(text)) return undefined;
    if (this.#misses > 0) this.#misses--;
    return this.#reader.object(this.#shape, text, start);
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
    const shape = (this.#shape = shapeOf(value));
    this.#pattern = shape && new RegExp(`${shape.source}\\n`, "y");
    this.#misses = 0;
    this.#wait = Math.min(this.#wait * 2, 2 ** 14);
  }
}

/** `undefined` for anything but objects, nested or not, of scalars and short arrays of scalars. */
function shapeOf(value: unknown): (Shape & { readonly source: string }) | undefined {
  if (isScalar(value) || Array.isArray(value)) return undefined;
  const fields: Field[] = [];
  const sources: string[] = [];
  for (const [key, member] of Object.entries(value as Fields)) {
    const inner = shapeOf(member);
    const source = inner?.source ?? sourceOf(member);
    if (source === undefined) return undefined;
    const quoted = JSON.stringify(key);
    fields.push({ key, width: quoted.length + 1, inner });
    sources.push(`${quoted.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}: ?${source}`);
  }
  // From `JSON.parse`, so that the copies are laid out in memory as its own objects are.
  const template = JSON.parse(`{${fields.map(({ key }) => `${JSON.stringify(key)}:null`).join()}}`) as Fields;
  return { template, fields, source: `\\{${sources.join(", ?")}\\}` };
}

function sourceOf(member: unknown): string | undefined {
  if (isScalar(member)) return SCALAR;
  return Array.isArray(member) && member.length <= LONGEST_ARRAY && member.every(isScalar)
    ? ARRAY
    : undefined;
}

function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}
