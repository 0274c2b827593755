import { randomUUID } from "node:crypto";

/** A name that `DirScan` leaves out, and that no other process will pick. */
export function dotFileName(ending: "tmp" | "removing"): string {
  return `.gopipes-${randomUUID()}.${ending}`;
}
