import { isDigit } from "./ascii.js";
import type { Span, Text } from "./text.js";

export type Name = Span | string;

/** The search for a repeated name is quadratic. A firewall's line can have about a hundred. */
const MOST_NAMES = 128;
/** Each name's first and last character, as far as they are ASCII. Only names that agree in these are compared. */
const ends = new Uint16Array(MOST_NAMES);

/** Whether an object is sure to list the names as they are here. It has each once, and those that are numbers first. */
export function keepTheirOrder(text: Text, names: readonly Name[]): boolean {
  if (names.length > MOST_NAMES) return false;
  for (let index = 0; index < names.length; index++) {
    const name = names[index]!;
    const own = (ends[index] = endsOf(text, name));
    if (isDigit(own >> 8)) return false;
    for (let earlier = 0; earlier < index; earlier++)
      if (ends[earlier] === own && areEqual(text, name, names[earlier]!)) return false;
  }
  return true;
}

function endsOf({ bytes }: Text, name: Name): number {
  if (typeof name === "string") return pack(name.charCodeAt(0), name.charCodeAt(name.length - 1));
  return name.isEmpty ? 0 : pack(bytes[name.start]!, bytes[name.end - 1]!);
}

function pack(first: number, last: number): number {
  return (first < 0x80 ? first << 8 : 0) | (last < 0x80 ? last : 0);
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
