import { isDigit } from "./ascii.js";
import { byteAt } from "./look.js";
import type { Span, Text } from "./text.js";

export type Name = Span | string;

/** The search for a repeated name is quadratic. */
const MOST_NAMES = 64;

/** Whether an object is sure to list the names as they are here. It has each once, and those that are numbers first. */
export function keepTheirOrder(text: Text, names: readonly Name[]): boolean {
  if (names.length > MOST_NAMES) return false;
  for (let index = 0; index < names.length; index++) {
    const name = names[index]!;
    if (isDigit(typeof name === "string" ? name.charCodeAt(0) : byteAt(text.bytes, name.start, name.end)))
      return false;
    for (let earlier = 0; earlier < index; earlier++) if (areEqual(text, name, names[earlier]!)) return false;
  }
  return true;
}

function areEqual(text: Text, one: Name, other: Name): boolean {
  if (typeof one === "string" || typeof other === "string") return text.slice(one) === text.slice(other);
  const { bytes } = text;
  const length = one.end - one.start;
  if (length !== other.end - other.start) return false;
  for (let index = 0; index < length; index++)
    if (bytes[one.start + index] !== bytes[other.start + index]) return false;
  return true;
}
