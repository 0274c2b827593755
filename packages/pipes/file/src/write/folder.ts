import { constants, existsSync } from "node:fs";
import { type FileHandle, lstat, mkdir, open, rm } from "node:fs/promises";
import { join } from "node:path";
import { syncFolder } from "@gopipes/core/fs";
import { dotFileName } from "../dot-file.js";
import { codeOf } from "../file-error.js";

/** Linux's, which Node does not name. It holds a folder without needing the right to list it. */
const O_PATH = 0o10000000;
const OPEN_FILES = "/proc/self/fd";
let canPin: boolean | undefined;

/**
 * A folder to write in. Node has no `openat`, so on Linux it is held open and reached through `/proc`:
 * a link that takes its place meanwhile leads nowhere. Elsewhere, it is checked and then used by name.
 */
export class Folder {
  static async open(path: string, flags = 0): Promise<Folder> {
    canPin ??= process.platform === "linux" && existsSync(OPEN_FILES);
    if (!canPin) return new Folder(path);
    const handle = await open(path, O_PATH | constants.O_DIRECTORY | flags);
    return new Folder(`${OPEN_FILES}/${handle.fd}`, handle);
  }

  readonly #path: string;
  readonly #handle: FileHandle | undefined;

  private constructor(path: string, handle?: FileHandle) {
    this.#path = path;
    this.#handle = handle;
  }

  pathOf(name: string): string {
    return join(this.#path, name);
  }

  /** Opens a subfolder, which it makes if need be. It follows no link. */
  async enter(name: string): Promise<Folder> {
    const path = this.pathOf(name);
    try {
      await mkdir(path);
      await syncFolder(this.#path);
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
      if ((await lstat(path)).isSymbolicLink())
        throw Object.assign(new Error(`"${name}" is a symbolic link`), { code: "ELOOP" });
    }
    return Folder.open(path, constants.O_NOFOLLOW);
  }

  /** Puts `data` on disk in a dot file, which `publish` gives its real name. The dot file never stays. */
  async write<R>(
    data: Uint8Array | string,
    { signal, mode }: { readonly signal: AbortSignal; readonly mode?: number | undefined },
    publish: (dotFile: string) => Promise<R>,
  ): Promise<R> {
    const dotFile = this.pathOf(dotFileName("tmp"));
    const file = await open(dotFile, "wx", mode);
    let result: R;
    try {
      try {
        await file.writeFile(data, { signal });
        await file.sync();
      } finally {
        await file.close();
      }
      signal.throwIfAborted();
      result = await publish(dotFile);
    } finally {
      await rm(dotFile, { force: true });
    }
    await syncFolder(this.#path);
    return result;
  }

  async close(): Promise<void> {
    await this.#handle?.close();
  }
}
