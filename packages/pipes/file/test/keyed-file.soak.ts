import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { folder } from "@gopipes/test-support/folder";
import { expect, test } from "vitest";
import { startNode } from "./child.js";
import { contents, inflated } from "./scratch.js";

const FLOOD = `
  import { readdirSync } from "node:fs";
  import { setFlagsFromString } from "node:v8";
  import { runInNewContext } from "node:vm";
  import { KeyedFilePipe } from "@gopipes/file";
  setFlagsFromString("--expose-gc");
  const gc = runInNewContext("gc");
  const [dir, prefix, keys] = process.argv.slice(1);
  const descriptors = () => readdirSync("/proc/self/fd").length;
  const [before, began, heaps] = [descriptors(), performance.now(), []];
  const pipe = KeyedFilePipe.new(dir + "/{host}/{date}.log", { record: ({ host }) => host });
  let most = 0;
  for (let n = 1; n <= 1e6; n++) {
    await pipe.inChan.send({ host: prefix + n % keys });
    if (n % 5000 === 0) most = Math.max(most, descriptors() - before);
    if (n % 200_000 === 0) gc(), heaps.push(Math.round(process.memoryUsage().heapUsed / 1e6));
  }
  await pipe.close();
  const seconds = Math.round((performance.now() - began) / 100) / 10;
  const peak = Math.round(process.resourceUsage().maxRSS / 1e3);
  console.log(JSON.stringify({ ...pipe.stats(), descriptors: most, heaps, peak, seconds }));`;

async function flood(dir: string, prefix: string, keys: number) {
  const { child, ended } = startNode(FLOOD, [dir, prefix, String(keys)]);
  const [line] = await once(createInterface(child.stdout), "line");
  expect((await ended).code).toBe(0);
  const { processed, overflowed, descriptors, heaps, peak, seconds } = JSON.parse(line);
  const inodes = fs.readdirSync(dir, { recursive: true }).length;
  const figures = { processed, overflowed, descriptors, inodes, heapsInMB: heaps, peakInMB: peak, seconds };
  console.log(`${keys} hosts: ${JSON.stringify(figures)}`);
  expect(descriptors).toBeLessThanOrEqual(260);
  expect(Math.max(...heaps)).toBeLessThan(60);
  return figures;
}

const onLinux = test.runIf(process.platform === "linux");

onLinux(
  "a million hosts, twice, use bounded descriptors, inodes and memory",
  { timeout: 300_000 },
  async () => {
    const dir = folder();
    expect(await flood(dir, "a", 1e6)).toMatchObject({ processed: 1e6, overflowed: 990_000, inodes: 20_002 });
    expect(await flood(dir, "b", 1e6)).toMatchObject({ processed: 1e6, overflowed: 1e6, inodes: 20_002 });
    expect(new Set(Object.values(contents(dir)).join("").trimEnd().split("\n")).size).toBe(2e6);
  },
);

onLinux("ten thousand hosts that take turns all keep their lines", { timeout: 300_000 }, async () => {
  const dir = folder();
  expect(await flood(dir, "a", 10_000)).toMatchObject({ processed: 1e6, overflowed: 0 });
  for (const [name, text] of Object.entries(contents(dir)))
    expect(text).toBe(`${name.split("/")[0]}\n`.repeat(100));
});

const WRITER = `
  import { writeSync } from "node:fs";
  import { sendAndConfirm } from "@gopipes/core";
  import { KeyedFilePipe } from "@gopipes/file";
  const [dir, run, padding, rounds] = process.argv.slice(1);
  const pipe = KeyedFilePipe.new(dir + "/{host}.log", {
    record: ({ id }) => id + " " + padding, rotate: 200_000, rotateEvery: 50, compress: true, removeTornLine: () => true,
  });
  for (let round = 0; round < rounds; round++) {
    const ids = Array.from({ length: 60 }, (_, n) => [run, round, n].join("-"));
    await Promise.all(ids.map((id, n) => sendAndConfirm(pipe.inChan, { host: "h" + n % 3, id })));
    writeSync(1, ids.join(" ") + "\\n");
  }
  await pipe.close({ timeout: Infinity });`;

test(
  "killed 60 times while it rotates and compresses, it has each acked line once",
  { timeout: 300_000 },
  async () => {
    const [dir, padding, acked] = [folder(), randomBytes(500).toString("hex"), [] as string[]];
    let unfinished = 0;
    for (let run = 0; run < 60; run++) {
      const { child, ended } = startNode(WRITER, [dir, String(run), padding, "Infinity"]);
      const lines = createInterface(child.stdout).on("line", (line) => acked.push(...line.split(" ")));
      await once(lines, "line");
      await delay((run * 37) % 150);
      child.kill("SIGKILL");
      await ended;
      const names = new Set(fs.readdirSync(dir));
      if ([...names].some((name) => name.endsWith(".tmp") || names.has(`${name}.gz`))) unfinished++;
    }
    expect((await startNode(WRITER, [dir, "last", padding, "0"]).ended).code).toBe(0);

    const files = inflated(dir);
    const lines = Object.values(files).flatMap((text) => text.split("\n").slice(0, -1));
    const ids = new Set(lines.map((line) => line.slice(0, -padding.length - 1)));
    console.log(`${acked.length} lines acked; ${unfinished} of the kills were within a compression`);
    expect(Object.keys(files).filter((name) => !/^h\d\.log(\..*Z\.gz)?$/.test(name))).toEqual([]);
    expect(lines.filter((line) => !line.endsWith(padding))).toEqual([]);
    expect([acked.filter((id) => !ids.has(id)), ids.size]).toEqual([[], lines.length]);
    expect(unfinished).toBeGreaterThan(0);
  },
);
