import { createHash } from "node:crypto";

/** A digest has 44 characters, and so equals no text that is kept whole. */
const LONGEST = 43;

/** For a text that is kept only to be compared: itself, or its digest if it is long. */
export function shortened(text: string): string {
  return text.length > LONGEST ? createHash("sha256").update(text).digest("base64") : text;
}
