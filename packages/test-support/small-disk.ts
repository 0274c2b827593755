// A real file system that can be filled: a tmpfs in a mount namespace of its own, which needs no root and goes
// with its process. Other processes reach it through that process's folder in /proc.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { needs } from "./machine.js";

const mounting = (size: number, then: string) => [
  "-rm",
  "sh",
  "-c",
  `mount -t tmpfs -o size=${size} tmpfs "$0" && cd "$0" && ${then}`,
  tmpdir(),
];

export const canMakeDisks = () =>
  needs("a tmpfs of their own, by `unshare -rm`", spawnSync("unshare", mounting(4096, "true")).status === 0);

/** An empty disk of `size` bytes, which lasts as long as the test. */
export async function smallDisk(size: number) {
  const holder = spawn("unshare", mounting(size, "echo && exec cat"), { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void holder.kill("SIGKILL"));
  await once(holder.stdout, "data");
  const dir = `/proc/${holder.pid}/cwd`;
  const filler = join(dir, "filler");
  const free = () => fs.statfsSync(dir).bavail * fs.statfsSync(dir).bsize;
  return {
    path: (name: string) => join(dir, name),
    free,
    /** Takes all the room but for `left` bytes. */
    fill(left = 0) {
      try {
        fs.appendFileSync(filler, Buffer.alloc(Math.max(free() - left, 0)));
      } catch (error) {
        // Another writer has taken some of it meanwhile.
        if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
      }
    },
    makeRoom: () => fs.rmSync(filler, { force: true }),
  };
}
