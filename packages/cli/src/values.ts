// Readers of flags' values. Commander puts the flag and the value before each message.
import { isIP } from "node:net";
import { InvalidArgumentError } from "commander";
import { createDecoder, type Parser, PARSERS } from "@gopipes/codecs";
import { causeOf } from "@gopipes/core/author";
import { parseAddress } from "@gopipes/udp";

const MILLISECONDS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
// prettier-ignore
const BYTES: Readonly<Record<string, number>> = {
  b: 1, kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30, tib: 2 ** 40,
};

function expected(what: string): never {
  throw new InvalidArgumentError(`Expected ${what}.`);
}

/** Milliseconds. A bare number is refused, as it could be meant as seconds. */
export function duration(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(text) ?? [];
  const time = text === "0" ? 0 : Number(amount) * (MILLISECONDS[unit] ?? NaN);
  return Number.isFinite(time) ? time : expected("a time with its unit, such as 500ms, 60s, 5m, 1h or 7d");
}

export function positiveDuration(text: string): number {
  return duration(text) || expected("a time above 0, such as 60s");
}

/** Whole milliseconds. */
export function period(text: string): number {
  return Math.round(positiveDuration(text)) || expected("a time of 1ms or more");
}

export function positiveNumber(text: string): number {
  const value = /^\d*\.?\d+$/.test(text) ? Number(text) : 0;
  return value > 0 && value <= Number.MAX_SAFE_INTEGER ? value : expected("a number above 0");
}

export function positiveInteger(text: string): number {
  const value = /^\d+$/.test(text) ? Number(text) : 0;
  return value > 0 && Number.isSafeInteger(value) ? value : expected("a whole number of 1 or more");
}

/** Bytes. A bare number is refused, as it could be meant as megabytes. */
export function size(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmgt]i?b|b)$/.exec(text.toLowerCase()) ?? [];
  const bytes = Math.round(Number(amount) * (BYTES[unit] ?? NaN));
  return bytes > 0 && Number.isSafeInteger(bytes)
    ? bytes
    : expected("a size above 0 with its unit, such as 500KB, 100MB, 64MiB or 1GB");
}

export function bufferSize(text: string): number {
  const bytes = size(text);
  return bytes < 2 ** 31 ? bytes : expected("a size below 2GiB");
}

export function timezone(text: string): string {
  try {
    createDecoder({ timezone: text });
    return text;
  } catch {
    return expected("an IANA zone, such as UTC or Europe/Berlin");
  }
}

/** For a flag that can be repeated. */
export function parsers(text: string, earlier: readonly Parser[] = []): Parser[] {
  const named = text
    .split(",")
    .map(
      (name) =>
        PARSERS.find((parser) => parser === name.trim()) ??
        expected(`one or more of ${PARSERS.join(", ")}, with commas between them`),
    );
  return [...earlier, ...named];
}

export function encoding(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    return expected("an encoding, such as utf-8, utf-16le or windows-1252");
  }
}

/** Any text but a flag, which commander takes for the value when the value is left out. */
export function word(text: string): string {
  return text.startsWith("--") ? expected("a value, not a flag") : text;
}

export function path(text: string): string {
  return text === "" || text === "-" ? expected("a file's path") : word(text);
}

export function folder(text: string): string {
  return text === "" || text === "-" ? expected("a folder's path") : word(text);
}

/** A path, or `-` for a standard stream. */
export function pathOrDash(text: string): string {
  if (/^(?:udp|tcp|tls|https?|graphite):\/\//i.test(text)) expected("a file's path; for a URL, use --to");
  return text === "" ? expected("a file's path, or -") : word(text);
}

export function address(text: string): string {
  try {
    parseAddress(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(causeOf(error));
  }
}

export function destination(text: string): string {
  return parseAddress(address(text)).port === 0 ? expected("a port from 1 to 65535") : text;
}

/** For a flag that can be repeated. It refuses nothing, as commander would print the URL, with any secret in it. */
export function urls(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** For a flag that can be repeated. */
export function hostNames(text: string, earlier: readonly string[] = []): string[] {
  const isName = /^[\p{L}\p{M}\p{N}._-]+$/u.test(word(text)) || isIP(text) !== 0;
  return isName ? [...earlier, text] : expected("a host's name or address, with no port or wildcard");
}
