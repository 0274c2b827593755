import * as fs from "node:fs";
import { resolve } from "node:path";
import { checkFunction, refuse } from "@gopipes/core/author";
import { spoolError } from "../errors.js";
import { checkLabel } from "../folder/label.js";
import { ITEMS, LABEL } from "../folder/names.js";
import { decode } from "../record.js";
import { Segment } from "../segment.js";
import { type Examined, examinePages, list, type Listed, openItems } from "./examine.js";
import { Pages } from "./pages.js";
import { salvage } from "./salvage.js";

export interface SpoolInspection {
  /** How many items it should hold. Damage can make that unknown. */
  readonly stored: number | undefined;
  /** How many could be read. */
  readonly readable: number;
  /** Of those, how many were found outside the damaged index. They can be out of order, or already delivered. */
  readonly salvaged: number;
  /** What is wrong with it, or `undefined` if it is sound. */
  readonly damage: string | undefined;
}

/**
 * Reads all that a spool holds, oldest first, and changes nothing. Of a damaged one, it reads what it can. It waits
 * for `onItem`, and stops if that throws or rejects. It rejects if `dir` is no spool, or changes too fast to be read.
 *
 * @example
 * const { readable, damage } = await inspectSpool("/var/spool/events", (event) => console.log(event));
 */
export async function inspectSpool(
  dir: string,
  onItem?: (value: unknown) => unknown,
): Promise<SpoolInspection> {
  if (typeof dir !== "string" || dir === "") refuse("inspectSpool dir", "a folder's path", dir);
  if (onItem !== undefined) checkFunction("inspectSpool onItem", onItem);
  const reading = read(resolve(dir));
  try {
    for (;;) {
      const { done, value } = reading.next();
      if (done) return value;
      for (let entry; onItem && (entry = value.next());)
        await onItem(decode(value.bytes, entry.start, entry.end));
    }
  } finally {
    reading.return(undefined as never);
  }
}

/** Gives the segments that are intact. */
function* read(dir: string): Generator<Segment, SpoolInspection> {
  let fd: number | undefined;
  try {
    if (!fs.existsSync(dir)) throw new Error("there is no such folder");
    if (!checkLabel(dir)) throw new Error(`it has no ${LABEL}, so it is not a spool`);
    fd = openItems(dir);
    const pages = fd === undefined ? undefined : new Pages(fd);
    if (pages?.isForeign) throw new Error(`its ${ITEMS} is not that of a 64-bit, little-endian machine`);
    return yield* segmentsOf(pages, examinePages(dir, pages));
  } catch (error) {
    throw spoolError("read", dir, error);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

function* segmentsOf(pages: Pages | undefined, examined: Examined): Generator<Segment, SpoolInspection> {
  const { stored, hasGap } = examined;
  let [readable, salvaged, damage] = [0, 0, examined.fault];
  if (!pages) return { stored, readable, salvaged, damage };

  const listed: Listed[] = [];
  for (const found of list(pages)) {
    if (typeof found !== "object") continue;
    if (hasGap) listed.push(found);
    const segment = found.value && new Segment(found.id, found.count, pages.read(found.value), found.settled);
    if (found.value && pages.isOverwritten(found.value)) throw changed();
    if (segment?.intact) {
      readable += segment.unsettled;
      yield segment;
    } else damage ??= "the checksums of some of its items are wrong";
  }
  // The index was whole when it was examined.
  if (readable !== stored) damage ??= `its ${ITEMS} has been partly overwritten`;
  // Its owner uses pages again without asking, and what is read from those looks like damage.
  if (damage !== undefined && pages.hasChanged) throw changed();
  for (const segment of hasGap ? salvage(pages, listed) : []) {
    salvaged += segment.unsettled;
    yield segment;
  }
  return { stored, readable: readable + salvaged, salvaged, damage };
}

function changed(): Error {
  const advice = "stop the process that uses it, and try again";
  return new Error(`it changed while it was read, so what has been read is incomplete; ${advice}`);
}
