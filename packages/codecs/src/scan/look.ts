// Moving a cursor costs several times what a look at a byte does. So a rule that most datagrams reach keeps its place
// in a variable, looks with these functions, and moves the cursor once. Each gives -1 for what is not there.
import { isDigit } from "./ascii.js";

/** The value of each byte that is a digit, and -1 for the others. */
const DIGITS = Int8Array.from({ length: 0x100 }, (_, code) => (isDigit(code) ? code - 0x30 : -1));

export function byteAt(bytes: Uint8Array, at: number, end: number): number {
  return at < end ? bytes[at]! : -1;
}

export function digitAt(bytes: Uint8Array, at: number, end: number): number {
  return at < end ? DIGITS[bytes[at]!]! : -1;
}

/** The value of two digits. */
export function pairAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 1 >= end) return -1;
  const tens = DIGITS[bytes[at]!]!;
  const ones = DIGITS[bytes[at + 1]!]!;
  return (tens | ones) < 0 ? -1 : tens * 10 + ones;
}

export function afterSpaces(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] === 0x20) at++;
  return at;
}

export function afterDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && DIGITS[bytes[at]!]! >= 0) at++;
  return at;
}
