// `spool.json` names the format, apart from the database, so that a folder in a later format is refused without
// being touched. It is written as a draft before the database is made, and gets its name once that is whole. So a
// draft marks a spool that never held anything, and a label with no database marks damage.
import * as fs from "node:fs";
import { join } from "node:path";
import { ITEMS, LABEL } from "./names.js";

export const FORMAT = 1;
const DRAFT = `.${LABEL}`;

/** Whether the folder has a label. Throws if it is not one that this release can open. */
export function checkLabel(dir: string): boolean {
  // In this order, as another process may be making them.
  const [hasItems, hasDraft, hasLabel] = [ITEMS, DRAFT, LABEL].map((name) => fs.existsSync(join(dir, name)));
  const mend = `if gopipes wrote it, put {"format":${FORMAT}} in that file`;
  if (!hasLabel && hasItems && !hasDraft)
    throw new Error(`it has ${ITEMS} but no ${LABEL}, so its format is not known; ${mend}`);
  if (!hasLabel) return false;

  const format = formatIn(fs.readFileSync(join(dir, LABEL), "utf8"));
  if (format === FORMAT) return true;
  if (typeof format !== "number" || format < FORMAT) throw new Error(`its ${LABEL} names no format; ${mend}`);
  throw new Error(
    `a newer gopipes wrote it, in format ${format}, and this one reads up to ${FORMAT}; upgrade gopipes`,
  );
}

export function draftLabel(dir: string): void {
  fs.writeFileSync(join(dir, DRAFT), `${JSON.stringify({ format: FORMAT })}\n`, { flush: true });
}

export function publishLabel(dir: string): void {
  fs.renameSync(join(dir, DRAFT), join(dir, LABEL));
}

function formatIn(label: string): unknown {
  try {
    return (JSON.parse(label) as { readonly format?: unknown }).format;
  } catch {
    return undefined;
  }
}
