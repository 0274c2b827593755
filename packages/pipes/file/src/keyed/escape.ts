// A stranger's text as a part of a file's name. Different texts give different parts, and no part begins with `@`
// but those that are named here.
import { createHash } from "node:crypto";

export const MISSING = "@none";
export const OVERFLOW = "@overflow";
const EMPTY = "@empty";

/** The characters that escaping can give, which therefore cannot tell where one part ends and the next begins. */
export const NO_SEPARATOR = /[A-Za-z\d%@~]/;

const HASH_LENGTH = 32;
/** The least room in which a text that is too long keeps a beginning that can be read. */
export const LEAST_ROOM = HASH_LENGTH + 16;

const HAZARDS = [
  /[^\w.-]/,
  // `.`, `..`, a hidden file, what a command takes for a flag, and an end that Windows leaves out.
  /^[.-]|\.$/,
  // The end of a rotated file's stamp. Otherwise one key's file could be deleted as another's old one.
  /(?<=\d{3})[Zz](?=\.|$)/,
];
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

export class Escaper {
  /** A regular expression for all that `escape` gives. */
  readonly pattern: string;
  readonly #room: number;
  readonly #hazards: RegExp;

  /** A part has at most `room` bytes, and none of `separators`. */
  constructor(room: number, separators: readonly string[]) {
    const plain = ["_", ".", "-"].filter((mark) => !separators.includes(mark)).join("");
    const more = ["_", "\\.", "-"].filter((mark) => separators.includes(mark.slice(-1)));
    this.#room = room;
    this.#hazards = new RegExp([...HAZARDS.map(({ source }) => source), ...more].join("|"), "gu");
    const text = `(?![.-])(?:[A-Za-z\\d${plain}]|%[\\dA-F]{2}|%u[\\dA-F]{4})+(?:~[\\da-f]{${HASH_LENGTH}})?`;
    this.pattern = [MISSING, OVERFLOW, EMPTY, text].join("|");
  }

  /** Anything but text, a number or a boolean counts as missing. */
  escape(value: unknown): string {
    if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
      return this.escape(String(value));
    if (typeof value !== "string") return MISSING;
    if (value === "") return EMPTY;
    let part = value.slice(0, this.#room + 1).replace(this.#hazards, percentEncode);
    if (WINDOWS_DEVICE.test(part)) part = percentEncode(part.charAt(0)) + part.slice(1);
    if (part.length <= this.#room) return part;
    const beginning = part.slice(0, this.#room - HASH_LENGTH - 1).replace(/%(?:.?|u.{0,3})$/, "");
    // UTF-8 would make all lone surrogates the same.
    return `${beginning}~${createHash("sha256").update(value, "utf16le").digest("hex").slice(0, HASH_LENGTH)}`;
  }
}

function percentEncode(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const hex = code.toString(16).toUpperCase();
  if (code < 0x80) return `%${hex.padStart(2, "0")}`;
  return code >= 0xd800 && code <= 0xdfff ? `%u${hex}` : encodeURIComponent(character);
}
