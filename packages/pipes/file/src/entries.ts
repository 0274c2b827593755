import { type Dir, type Dirent, opendirSync } from "node:fs";

/** What is in a folder, read a few entries at a time. */
export function* entriesOf(folder: string): Generator<Dirent> {
  const listing: Dir = opendirSync(folder);
  try {
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) yield entry;
  } finally {
    listing.closeSync();
  }
}
