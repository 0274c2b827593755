/** DEL, the C1 controls, the line and paragraph separators, and the marks that reorder text. */
// prettier-ignore
const UNSAFE_CODES = [
  ...range(0x7f, 0x9f), 0x61c, 0x200e, 0x200f, ...range(0x2028, 0x202e), ...range(0x2066, 0x2069),
];
const UNSAFE_CHARS = String.fromCharCode(...UNSAFE_CODES);
const UNSAFE = new RegExp(`[${UNSAFE_CHARS}]`, "g");
/** Those, what JSON itself escapes, and surrogates, which need an escape when they stand alone. */
const NOT_PLAIN = new RegExp(String.raw`["\\\0-\x1f\ud800-\udfff${UNSAFE_CHARS}]`);

/** What stands for a code point in a line, for each that cannot stand for itself. */
export const ESCAPES: ReadonlyMap<number, string> = new Map(
  [...range(0, 0x1f), 0x22, 0x5c, ...UNSAFE_CODES].map((code) => [
    code,
    quote(String.fromCharCode(code)).slice(1, -1),
  ]),
);

/** A JSON string that can neither break a line nor drive a terminal. */
export function quote(text: string): string {
  if (!NOT_PLAIN.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    UNSAFE,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function formatNumber(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? String(value) : "null";
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
