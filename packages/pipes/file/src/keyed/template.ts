// A path with placeholders, such as `logs/{host}/{date}.log`: from an item to its file, and from a name back.
// A key is the escaped values of the fields, joined by `/`. The date is no part of it.
import { resolve, sep } from "node:path";
import { checkText, refuse } from "@gopipes/core/author";
import { LONGEST_SUFFIX } from "../rotate/names.js";
import { DAY } from "../rotate/rotation.js";
import { Escaper, LEAST_ROOM, NO_SEPARATOR, OVERFLOW } from "./escape.js";

const DATE = "date";
const DATE_PATTERN = "\\d{4}-\\d\\d-\\d\\d";
const LONGEST_NAME = 255 - LONGEST_SUFFIX;
const PLACEHOLDER = /\{([^{}\s]+)\}/;
const SLASH = sep === "/" ? /\// : /[\\/]/;
/** What a field could complete to the end of a rotated file's name. */
const LIKE_A_STAMP = /[}\d]Z(?:$|\.(?:gz|tmp|\{))/i;

/** What each placeholder stands for, as it is written in a name. */
export type Parts = ReadonlyMap<string, string>;

/** A folder's or a file's name. Each placeholder stands between two texts, which may be empty. */
interface Level {
  readonly texts: readonly string[];
  readonly placeholders: readonly string[];
}

export class Template {
  /** All that is before the first name with a placeholder, as an absolute path. */
  readonly folder: string;
  readonly fields: readonly string[];
  readonly isDated: boolean;
  readonly overflowKey: string;
  readonly #levels: readonly Level[];
  readonly #escapers: ReadonlyMap<string, Escaper>;
  readonly #patterns: readonly RegExp[];

  constructor(label: string, template: string) {
    const names = checkText(label, template).split(SLASH);
    const expect = (what: string): never => refuse(label, `a path ${what}`, template);
    const first = names.findIndex((name) => /[{}]/.test(name));
    if (first < 0) expect("with a placeholder, such as logs/{hostname}.log");
    if (template.includes("\0")) expect("with no NUL");
    if (LIKE_A_STAMP.test(names.at(-1) ?? "")) expect("that cannot end as a rotated file's does");
    this.folder = resolve(names.slice(0, first).join("/") + (first > 0 ? "/" : ""));
    this.#levels = names.slice(first).map((name) => levelOf(name, expect));

    const placeholders = new Set(this.#levels.flatMap((level) => level.placeholders));
    this.isDated = placeholders.delete(DATE);
    this.fields = [...placeholders];
    this.overflowKey = this.fields.map(() => OVERFLOW).join("/");
    this.#escapers = new Map(this.fields.map((field) => [field, escaperOf(field, this.#levels)]));
    this.#patterns = this.#levels.map((level) => {
      const group = (name: string): string => `(${this.#escapers.get(name)?.pattern ?? DATE_PATTERN})`;
      return new RegExp(`^${fill({ ...level, texts: level.texts.map(literally) }, group)}$`);
    });
  }

  /** How many names a path has below the folder. */
  get depth(): number {
    return this.#levels.length;
  }

  keyOf<T>(item: T, read: (item: T, field: string) => unknown): string {
    let key: string | undefined;
    for (const [field, escaper] of this.#escapers) {
      const part = escaper.escape(read(item, field));
      key = key === undefined ? part : `${key}/${part}`;
    }
    return key ?? "";
  }

  /** `undefined` unless `parts` has every field. */
  keyIn(parts: Parts): string | undefined {
    const values = this.fields.map((field) => parts.get(field));
    return values.includes(undefined) ? undefined : values.join("/");
  }

  /** In days since 1970, and 0 if there is no date. */
  dayIn(parts: Parts): number {
    return Date.parse(parts.get(DATE) ?? dateOf(0)) / DAY;
  }

  partsOf(key: string, day?: number): Parts {
    const values = key.split("/");
    const parts = new Map(this.fields.map((field, index) => [field, values[index] ?? ""]));
    return day === undefined ? parts : parts.set(DATE, dateOf(day));
  }

  /** The name at a depth, if `parts` settle it. */
  nameAt(depth: number, parts: Parts): string | undefined {
    const level = this.#levels[depth];
    if (!level?.placeholders.every((name) => parts.has(name))) return undefined;
    return fill(level, (name) => parts.get(name) ?? "");
  }

  /** The names of a file and of its folders, from the top. */
  namesOf(key: string, day: number): string[] {
    const parts = this.partsOf(key, day);
    return this.#levels.map((level) => fill(level, (name) => parts.get(name) ?? ""));
  }

  /** Adds to `known` what a name at a depth says. `undefined` if the template cannot give it, with those parts. */
  read(depth: number, name: string, known: Parts): Parts | undefined {
    const found = this.#patterns[depth]?.exec(name);
    if (!found) return undefined;
    const parts = new Map(known);
    for (const [index, placeholder] of (this.#levels[depth]?.placeholders ?? []).entries()) {
      const part = found[index + 1] ?? "";
      if ((parts.get(placeholder) ?? part) !== part || (placeholder === DATE && !isDate(part)))
        return undefined;
      parts.set(placeholder, part);
    }
    return parts;
  }
}

function levelOf(name: string, expect: (what: string) => never): Level {
  const pieces = name.split(PLACEHOLDER);
  const texts = pieces.filter((_, index) => index % 2 === 0);
  const level = { texts, placeholders: pieces.filter((_, index) => index % 2 === 1) };
  if (texts.some((text) => /[{}]/.test(text))) expect("with a name, and no blank, between each { and its }");
  if (["", ".", ".."].includes(name))
    expect('that ends in a file\'s name, with no "", "." or ".." after a placeholder');
  if (separatorsOf(level).some(([, mark]) => mark === "" || NO_SEPARATOR.test(mark)))
    expect("with a mark such as _ or - right before a name's second field");
  if (roomIn(level) < LEAST_ROOM) expect("whose names leave room for their fields");
  return level;
}

/** Each field after a name's first, and the character before it. With that escaped, a name can be read in one way only. */
function separatorsOf({ texts, placeholders }: Level): (readonly [string, string])[] {
  const pairs = placeholders.map((name, index) => [name, texts[index]?.slice(-1) ?? ""] as const);
  return pairs.filter(([name]) => name !== DATE).slice(1);
}

/** The bytes that each field of a name may take. */
function roomIn(level: Level): number {
  const room = LONGEST_NAME - Buffer.byteLength(fill(level, (name) => (name === DATE ? dateOf(0) : "")));
  return Math.floor(room / level.placeholders.filter((name) => name !== DATE).length);
}

function escaperOf(field: string, levels: readonly Level[]): Escaper {
  const own = levels.filter(({ placeholders }) => placeholders.includes(field));
  const separators = own.flatMap(separatorsOf).flatMap(([name, mark]) => (name === field ? [mark] : []));
  return new Escaper(Math.min(...own.map(roomIn)), separators);
}

function fill({ texts, placeholders }: Level, partFor: (placeholder: string) => string): string {
  return placeholders.reduce((name, next, index) => name + partFor(next) + texts[index + 1], texts[0] ?? "");
}

function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^|]/g, "\\$&");
}

function dateOf(day: number): string {
  return new Date(day * DAY).toISOString().slice(0, 10);
}

function isDate(text: string): boolean {
  const time = Date.parse(text);
  return !Number.isNaN(time) && dateOf(time / DAY) === text;
}
