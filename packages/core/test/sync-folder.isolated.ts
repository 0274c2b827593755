import { fstatSync, fsyncSync, statSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { syncFolder, syncFolderSync } from "../src/fs.js";

vi.mock("node:fs", { spy: true });

const FOLDER = import.meta.dirname;

/** Stands in for the system's fsync, which no real disk fails on demand. It notes what it was called on. */
async function watchFsync(code?: string) {
  const synced: { fd: number; ino: number }[] = [];
  const fsync = (fd: number): void => {
    synced.push({ fd, ino: fstatSync(fd).ino });
    if (code) throw Object.assign(new Error(code), { code });
  };
  const handle = await open(FOLDER);
  await handle.close();
  const spy = vi.spyOn(Object.getPrototypeOf(handle) as FileHandle, "sync");
  spy.mockImplementation(async function (this: FileHandle) {
    fsync(this.fd);
  });
  vi.mocked(fsyncSync).mockImplementation(fsync);
  onTestFinished(() => spy.mockRestore());
  return synced;
}

describe.each([
  ["syncFolder", syncFolder],
  ["syncFolderSync", async (path: string) => syncFolderSync(path)],
])("%s", (_, sync) => {
  test.each([undefined, "EINVAL", "EPERM", "ENOTSUP"])(
    "syncs the folder and closes it, with no throw if the error is %s",
    async (code) => {
      const synced = await watchFsync(code);
      await sync(FOLDER);
      expect(synced).toMatchObject([{ ino: statSync(FOLDER).ino }]);
      expect(() => fstatSync(synced[0]!.fd)).toThrow("EBADF");
    },
  );

  test("throws a disk's error, and closes the folder", async () => {
    const synced = await watchFsync("EIO");
    await expect(sync(FOLDER)).rejects.toThrow("EIO");
    expect(() => fstatSync(synced[0]!.fd)).toThrow("EBADF");
  });

  test("does nothing for a folder that cannot be opened", async () => {
    const synced = await watchFsync();
    await sync(join(FOLDER, "missing"));
    expect(synced).toEqual([]);
  });
});
