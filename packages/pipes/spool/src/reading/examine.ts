// Whether LMDB can safely open a spool. It reads the tree, and not the items, which have checksums of their own.
import * as fs from "node:fs";
import { join } from "node:path";
import { readCountNote } from "../folder/count.js";
import { ITEMS } from "../folder/names.js";
import { countIn, idIn, kindOf, type Totals } from "../keys.js";
import { unsettledIn } from "../segment.js";
import { type Extent, GAP, Pages } from "./pages.js";

export interface Examined {
  /** What is wrong, if anything is. */
  readonly fault: string | undefined;
  /** How many items it should hold, if that is known. */
  readonly stored: number | undefined;
  /** Whether a part of the tree is lost, and with it the way to some segments. */
  readonly hasGap: boolean;
}

/** A segment as the tree has it. */
export interface Listed {
  readonly id: number;
  readonly count: number;
  readonly value: Extent | undefined;
  readonly settled: Buffer | undefined;
}

export function examine(dir: string): Examined {
  const fd = openItems(dir);
  try {
    return examinePages(dir, fd === undefined ? undefined : new Pages(fd));
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** `undefined` if there is no such file. */
export function openItems(dir: string): number | undefined {
  const path = join(dir, ITEMS);
  return fs.existsSync(path) ? fs.openSync(path, "r") : undefined;
}

export function examinePages(dir: string, pages: Pages | undefined): Examined {
  if (!pages?.size) {
    const fault = `its ${ITEMS} ${pages ? "has been emptied" : "is missing"}`;
    return { fault, stored: readCountNote(dir), hasGap: false };
  }
  if (pages.isForeign) return { fault: undefined, stored: undefined, hasGap: false };

  let [listed, hasGap, isWhole] = [0, false, true];
  let total: number | undefined;
  for (const found of list(pages)) {
    if (found === GAP) hasGap = true;
    else if (typeof found === "number") total = found;
    else {
      listed += unsettledIn(found.count, found.settled);
      isWhole &&= found.value !== undefined;
    }
  }
  for (const found of pages.walk("free")) isWhole &&= found !== GAP && found.value !== undefined;

  if (isWhole && !hasGap && listed === (total ?? 0)) return { fault: undefined, stored: listed, hasGap };
  const fault = `its ${ITEMS} has been ${pages.endsEarly ? "cut short" : "partly overwritten"}`;
  return { fault, stored: total ?? readCountNote(dir), hasGap };
}

/** The tree's segments, oldest first, and then the number of items that its totals give. */
export function* list(pages: Pages): Generator<Listed | number | typeof GAP> {
  const settled = new Map<number, Buffer>();
  for (const pair of pages.walk("main")) {
    const kind = pair === GAP ? undefined : kindOf(pair.key);
    if (pair === GAP || kind === undefined) yield GAP;
    else if (kind === "segment") {
      const id = idIn(pair.key);
      yield { id, count: countIn(pair.key), value: pair.value, settled: settled.get(id) };
    } else if (!pair.value) yield GAP;
    else if (kind === "settled") settled.set(idIn(pair.key), pages.read(pair.value));
    else yield itemsIn(pages.read(pair.value)) ?? GAP;
  }
}

function itemsIn(totals: Buffer): number | undefined {
  try {
    const { items } = JSON.parse(totals.toString()) as Totals;
    return Number.isSafeInteger(items) ? items : undefined;
  } catch {
    return undefined;
  }
}
