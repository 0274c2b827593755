// A dialect is a list of steps, each of which takes a part of the header. The message is what they leave.
import type { Cursor } from "../../scan/cursor.js";
import { Header } from "../header.js";
import { scanHost } from "../host.js";
import { scanTag } from "../tag.js";
import { type Reception, scanNamedStamp, scanNumericStamp } from "../timestamp.js";

/** Takes a part of the header, and gives whether it was there. */
export type Rule = (cursor: Cursor, header: Header, reception: Reception) => boolean;

/**
 * Of a sticky pattern, the groups `hostname`, `app` and `procId` become those fields, and every other named group is
 * kept in `structuredData`. So all but punctuation and a vendor's fixed words belongs in a group.
 */
export type Step = RegExp | Rule;

/** Other senders' headers meet the first step too, so it is a pattern, and should fail on them within a word or two. */
export type Dialect = readonly [RegExp, ...Step[]];

export const time: Rule = (cursor, header, reception) =>
  (header.timestamp = scanNamedStamp(cursor, reception) ?? scanNumericStamp(cursor, reception)) !== undefined;

export const host: Rule = (cursor, header) => (header.hostname = scanHost(cursor)) !== undefined;

export const tag: Rule = scanTag;

export function optional(step: Step): Rule {
  return (cursor, header, reception) => take(step, cursor, header, reception) || true;
}

/** Gives the header of the first dialect that fits, or else leaves the cursor alone. */
export function scanDialects(
  dialects: readonly Dialect[],
  cursor: Cursor,
  reception: Reception,
  priority: number | undefined,
): Header | undefined {
  const { text, at: start } = cursor;
  const { string } = text;
  const index = text.indexAt(start);
  for (const steps of dialects) {
    steps[0].lastIndex = index;
    if (!steps[0].test(string)) continue;
    const header = new Header(priority);
    if (steps.every((step) => take(step, cursor, header, reception))) return header;
    cursor.moveTo(start);
  }
  return undefined;
}

function take(step: Step, cursor: Cursor, header: Header, reception: Reception): boolean {
  if (typeof step === "function") return step(cursor, header, reception);
  const found = cursor.match(step);
  if (found === undefined) return false;
  for (const name in found.groups) {
    const value = found.groups[name];
    if (value !== undefined) assign(header, name, value);
  }
  return true;
}

/** A counter, and the mark of an unset clock, go to the elements that RFC 5424 has for them. */
function assign(header: Header, name: string, value: string): void {
  if (name === "hostname" || name === "app" || name === "procId") header[name] = value;
  else if (name === "sequenceId") header.keep(name, value, "meta");
  else if (name === "unsynced") header.keep("isSynced", "0", "timeQuality");
  else header.keep(name, value);
}
