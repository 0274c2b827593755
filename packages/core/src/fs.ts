// For pipes that keep files. It needs Node, so the rest of core does not import it.
import { closeSync, fsyncSync, openSync } from "node:fs";
import { open } from "node:fs/promises";

const UNSUPPORTED = new Set<unknown>(["EINVAL", "EPERM", "ENOTSUP"]);

/**
 * Makes the names in a folder survive a loss of power. It does nothing where the system, the file system or a
 * permission does not let the folder be opened and synced.
 */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  try {
    await folder?.sync().catch(throwUnlessUnsupported);
  } finally {
    await folder?.close();
  }
}

/** `syncFolder`, for where there is no waiting. */
export function syncFolderSync(path: string): void {
  let folder: number | undefined;
  try {
    fsyncSync((folder = openSync(path, "r")));
  } catch (error) {
    if (folder !== undefined) throwUnlessUnsupported(error);
  } finally {
    if (folder !== undefined) closeSync(folder);
  }
}

function throwUnlessUnsupported(error: unknown): void {
  if (!UNSUPPORTED.has((error as NodeJS.ErrnoException).code)) throw error;
}
