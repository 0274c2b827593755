/* oxlint-disable no-control-regex -- control characters are what this file looks for */

// DEL, the C1 controls, the line and paragraph separators, and the marks that reorder text.
const UNSAFE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
// Those, what JSON itself escapes, and surrogates, which need an escape when they stand alone.
const NOT_PLAIN = /["\\\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
/** Up to this length, looking at each character is quicker than a pattern. */
const SHORT = 12;

export function quote(text: string): string {
  return `"${escape(text)}"`;
}

/** The inside of a JSON string that can neither break a line nor drive a terminal. */
export function escape(text: string): string {
  if ((text.length <= SHORT && isPlainAscii(text)) || !NOT_PLAIN.test(text)) return text;
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function isPlainAscii(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x20 || code > 0x7e || code === 0x22 || code === 0x5c) return false;
  }
  return true;
}
