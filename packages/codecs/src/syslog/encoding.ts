import { Buffer } from "node:buffer";
import { decodeLastPart, decodePart } from "../scan/legacy.js";
import { Text } from "../scan/text.js";

const SEVERAL_BYTES = /[\xc2-\xf4][\x80-\xbf]/;
/** No space or quote is inside a character, in either encoding. */
const HIGH_WORD = /(?<![^ "])[^ "\x80-\xff]*[\x80-\xff][^ "]*/g;

/**
 * Reads a datagram again that is not all UTF-8. RFC 5424 has its structured data in UTF-8 and its message in any
 * encoding, so the message is judged alone, and so is each word before it.
 */
export function decodeByParts(
  text: Text,
  raw: Buffer,
  findMessage: (text: Text) => number | undefined,
): Text {
  const latin1 = raw.toString("latin1");
  if (!SEVERAL_BYTES.test(latin1)) return text;
  const draft = Text.decoded(decodeWords(latin1), raw);
  const start = findMessage(draft);
  if (start === undefined) return text;
  const cut = offsetInRaw(raw, draft.bytes, start);
  return Text.decoded(decodeWords(latin1.slice(0, cut)) + decodeLastPart(raw.subarray(cut)), raw);
}

function decodeWords(latin1: string): string {
  return latin1.replace(HIGH_WORD, (word) => decodePart(Buffer.from(word, "latin1")));
}

/** A header ends in ASCII, and both have the same ASCII bytes. */
function offsetInRaw(raw: Buffer, decoded: Buffer, offset: number): number {
  let at = 0;
  for (const byte of decoded.subarray(0, offset)) if (byte < 0x80) at = raw.indexOf(byte, at) + 1;
  return at;
}
