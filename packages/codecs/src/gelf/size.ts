// How large a message may be, once it is joined and inflated.
import { isUtf8 } from "node:buffer";
import { BACKSLASH, QUOTE } from "../scan/ascii.js";

/** In bytes. */
export const LARGEST_MESSAGE = 2 * 2 ** 20;
export const TOO_LARGE = "the message is larger than 2 MiB";

const MOST_COSTLY_BYTES = 128 * 1024;
const TOO_DENSE = "the message has more than 128 KiB of JSON syntax, numbers and control characters";
const DEL = 0x7f;

/**
 * Gives the cause of a refusal, if there is one. Text is cheap, but each JSON value, and each character that is replaced,
 * takes an object: 2 MiB of `{},` would fill 64 MB.
 */
export function faultOfSize(content: Uint8Array): string | undefined {
  if (content.length <= MOST_COSTLY_BYTES) return undefined;
  if (content.length > LARGEST_MESSAGE) return TOO_LARGE;
  const lastControl = isUtf8(content) ? DEL : 0x9f;
  let costly = 0;
  let inString = false;
  for (let at = 0; at < content.length; at++) {
    const code = content[at]!;
    if (!inString || (code >= DEL && code <= lastControl)) costly++;
    if (code === QUOTE) inString = !inString;
    else if (code === BACKSLASH && content[at + 1]! < DEL) at++;
  }
  return costly > MOST_COSTLY_BYTES ? TOO_DENSE : undefined;
}
