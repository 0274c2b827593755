// Opening a spool's folder: making it, claiming it, and refusing it if it is damaged.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { syncFolderSync } from "@gopipes/core/fs";
import { damage, SALVAGE } from "../errors.js";
import { examine } from "../reading/examine.js";
import { ItemsFile } from "./items-file.js";
import { checkLabel, draftLabel, publishLabel } from "./label.js";
import { ITEMS } from "./names.js";
import { claim } from "./owner.js";

export interface Folder {
  readonly items: ItemsFile;
  close(): Promise<void>;
}

/** Makes the folder if it is missing, and keeps others out of it until `close()`, or the end of the process. */
export function openFolder(dir: string): Folder {
  if (fs.existsSync(dir) && !fs.statSync(dir).isDirectory()) throw new Error("it is not a folder");
  checkWritable(dir);
  const firstMade = fs.mkdirSync(dir, { recursive: true, mode: 0o700 });
  // Before the claim too, so that a folder that is not ours gets no files.
  checkLabel(dir);
  const release = claim(dir);
  let opened: ItemsFile | undefined;
  try {
    const isNew = !checkLabel(dir);
    if (isNew) clearForMaking(dir);
    else refuseDamage(dir);
    const items = (opened = new ItemsFile(join(dir, ITEMS)));
    if (isNew) {
      items.sync();
      syncFolderSync(dir);
      publishLabel(dir);
    }
    for (let path = dir; ; path = dirname(path)) {
      syncFolderSync(path);
      if (firstMade === undefined || path.length < firstMade.length) break;
    }
    return { items, close: () => items.close().finally(release) };
  } catch (error) {
    void opened?.close();
    void release();
    throw error;
  }
}

/** Neither `mkdir` nor LMDB would give the plain cause. */
function checkWritable(dir: string): void {
  let nearest = dir;
  while (!fs.existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  try {
    fs.accessSync(nearest, fs.constants.W_OK);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    // The files of a spool that is there can be writable though its folder is not.
    if (code !== "EROFS" && fs.existsSync(join(dir, ITEMS))) return;
    const why = `"${nearest}" cannot be written to (${code}); make it writable, or choose another folder`;
    throw Object.assign(new Error(why, { cause }), { code });
  }
}

/** An earlier try may have left half a database. */
function clearForMaking(dir: string): void {
  fs.rmSync(join(dir, ITEMS), { force: true });
  draftLabel(dir);
  syncFolderSync(dir);
}

/** LMDB trusts its file: a missing page kills the process, and an empty file is taken for a new database. */
function refuseDamage(dir: string): void {
  const { fault, stored } = examine(dir);
  if (fault === undefined) return;
  const hasBytes = fs.statSync(join(dir, ITEMS), { throwIfNoEntry: false })?.size;
  const restore = "put the file back, or move the folder aside, and a new spool is made";
  throw damage(fault, stored, hasBytes ? SALVAGE : restore);
}
