// Pieces of the patterns for rare headers. Every repetition in a pattern is bounded, so that a scan takes linear time.
import { CharClass } from "../scan/char-class.js";

/** A sticky pattern, written as raw text with pieces in it. */
export function pattern(text: TemplateStringsArray, ...pieces: string[]): RegExp {
  return new RegExp(String.raw(text, ...pieces), "y");
}

export const HOST_NAME = new CharClass(/[\w\u00c0-\u024f]/, /[\w\u00c0-\u024f.-]/);
export const LONGEST_HOST = 255;
export const HOST = `${HOST_NAME.first.source}${HOST_NAME.rest.source}{0,${LONGEST_HOST - 1}}`;
/** Also as relays chain names: `source@web2/hub`. */
export const CHAINED_HOST = `${HOST}(?:[@/]${HOST}){0,3}`;
export const IPV4 = String.raw`\d{1,3}(?:\.\d{1,3}){3}`;
export const IPV6 = String.raw`[\da-fA-F]{0,4}:[\da-fA-F]{0,4}:[\da-fA-F:.]{0,34}(?:[\da-fA-F]|(?<=::))(?:%[\w.-]{1,16})?`;
export const ADDRESS_OR_HOST = `(?:${IPV6}|${HOST})`;

/** A device's message code, such as `%LINK-3-DOWN`. */
export const CODE = String.raw`%[A-Z][\w-]{1,60}-\d-\w`;

/** In small letters. */
export const LEVEL =
  "trace|verbose|debug|info|information|notice|warn|warning|err|error|severe|crit|critical|alert|fatal|emerg|emergency|panic";
/** In small letters or in capitals. */
export const ANY_LEVEL = `${LEVEL}|${LEVEL.toUpperCase()}`;
