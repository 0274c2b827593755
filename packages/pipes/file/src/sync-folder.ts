import { open } from "node:fs/promises";
import { codeOf } from "./file-error.js";

/** Puts the names in a folder on disk. */
export async function syncFolder(path: string): Promise<void> {
  // Not every system, file system or permission lets a folder be opened and synced.
  const folder = await open(path, "r").catch(() => undefined);
  try {
    await folder?.sync();
  } catch (error) {
    if (!["EINVAL", "EPERM", "ENOTSUP"].includes(codeOf(error) ?? "")) throw error;
  } finally {
    await folder?.close();
  }
}
