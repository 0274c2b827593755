// After a time and a space, a word in capitals is a zone or a host. What follows it decides.
import { COLON, DASH, PLUS, SPACE } from "../scan/ascii.js";
import type { Cursor } from "../scan/cursor.js";
import { WORDLIKE_ZONE, ZONE_OFFSETS } from "../time/zone-names.js";
import { readOffset } from "./clock.js";
import { LEVEL, pattern } from "./patterns.js";

const SPACE_BEFORE_OFFSET = / (?=[+-]\d\d(?::?\d\d)?(?![^ :]))/y;
const NAME = / ([A-Z]{3,4})(?![^ :+-])/y;
const WORD = String.raw`[^\s:[\]]{1,255}`;
/** `name: %CODE` is left out, as that name is a device's. */
const TAG = String.raw`${WORD}(?:\[\d{1,10}\]|:(?: (?!%)|$))`;
const YEAR = / \d{4}(?![^ :])/y;
const HOST_AND_TAG = pattern` ${WORD}(?:: %| (?:: )?(?:%|${TAG}))`;
const MACHINE = / [a-z][a-z_-]{0,63}(?:\d|\.[a-z])[\w.-]{0,254} /y;
/** `Photo Editor[7]` and `err tmm[7]` look like a host and a tag. */
const LONGER_TAG = pattern` (?:[A-Z][a-z]{1,63} [A-Z]|(?:${LEVEL}) )`;
const STRAY_ZONE = pattern` [A-Z]{3,4} ${WORD} ${TAG}`;
const ONLY_TAG = pattern` {1,4}${TAG}`;

/** A name that counts as a zone only if the time of reception bears one of its meanings out. */
export interface DoubtfulZone {
  /** Where the time stamp ends if it does not. */
  readonly at: number;
  readonly offsets: readonly number[];
}

/** Seconds east of UTC. */
export type Offset = number | DoubtfulZone;

/** ` +0200`, ` -03`, ` CEST` or ` GMT+02:00`. It leaves the cursor alone if there is none. */
export function readSpacedZone(cursor: Cursor): Offset | undefined {
  const start = cursor.at;
  if (!cursor.sees(SPACE)) return undefined;
  const sign = cursor.peek(1);
  if ((sign === PLUS || sign === DASH) && cursor.match(SPACE_BEFORE_OFFSET))
    return readOffset(cursor) ?? cursor.moveTo(start);
  if (!cursor.seesCapitals(1)) return undefined;

  const name = cursor.match(NAME)?.[1] ?? "";
  const offsets = ZONE_OFFSETS.get(name);
  if (offsets === undefined) return cursor.moveTo(start);
  const isUtc = name === "UTC" || name === "GMT";
  const shift = isUtc ? (readOffset(cursor) ?? 0) : undefined;
  if (cursor.sees(DASH) || cursor.sees(PLUS)) return cursor.moveTo(start);
  if (shift !== undefined) return shift;

  const isWord = WORDLIKE_ZONE.test(name);
  const hasOnlyTag = cursor.seesMatch(ONLY_TAG);
  const isPlainlyZone =
    cursor.sees(COLON) ||
    cursor.seesMatch(YEAR) ||
    (!hasOnlyTag && (!isWord || (isBeforeHost(cursor) && !cursor.seesMatch(LONGER_TAG))));
  if (isPlainlyZone && offsets.length === 1) return offsets[0];
  return isWord && hasOnlyTag ? cursor.moveTo(start) : { at: start, offsets };
}

/** RFC 3339 has no spaced zone, so after its form of time only a host and a tag make a word one. */
export function readStrayZone(cursor: Cursor): Offset | undefined {
  return cursor.seesCapitals(1) && cursor.seesMatch(STRAY_ZONE) ? readSpacedZone(cursor) : undefined;
}

function isBeforeHost(cursor: Cursor): boolean {
  return cursor.seesMatch(HOST_AND_TAG) || cursor.seesMatch(MACHINE);
}
