import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { sendAndConfirm } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { canMakeDisks, smallDisk } from "@gopipes/test-support/small-disk";
import { until } from "@gopipes/test-support/until";
import { collect, TrackedSource } from "@gopipes/testing";
import { open } from "lmdb";
import { describe, expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { start } from "./child.js";
import { empty, leave, upTo } from "./folders.js";

const MB = 2 ** 20;
const lines = (count: number) => upTo(count).map((n) => `${n} `.padEnd(200, "x"));
const full = (action: string, dir: string) =>
  `cannot ${action} the spool "${dir}": its disk is full (ENOSPC); make room there`;

function outages() {
  const heard: (string | undefined)[] = [];
  return { heard, onOutage: (error?: Error) => void heard.push(error?.message) };
}

/** In one commit, so that the file has no free pages of LMDB's own. */
async function leaveAtOnce(dir: string, items: string[]) {
  const spool = SpoolPipe.new<string>(dir);
  await Promise.all(items.map((item) => sendAndConfirm(spool.inChan, item)));
  await spool.abort();
  return dir;
}

/** As release 0.1.0 leaves the file: it ends with LMDB's last page. */
async function withoutSparePages(dir: string) {
  const path = join(dir, "items.mdb");
  const database = open({ path, noSubdir: true, overlappingSync: false });
  const { lastPageNumber, pageSize } = database.getStats() as { lastPageNumber: number; pageSize: number };
  await database.close();
  fs.truncateSync(path, (lastPageNumber + 1) * pageSize);
  return path;
}

describe.runIf(canMakeDisks())("on a full disk", () => {
  test("the input is held back, and goes on when there is room", async () => {
    const disk = await smallDisk(4 * MB);
    const [dir, items, { heard, onOutage }] = [disk.path("spool"), lines(5000), outages()];
    await empty(dir);
    disk.fill(MB / 2);
    const source = TrackedSource.from(items);
    const spool = SpoolPipe.newWithPipeline(source, dir, { onOutage });
    await until(() => expect(heard).toEqual([full("write to", dir)]));
    const { stored } = spool.stats();
    expect(stored).toBeGreaterThan(1000);
    expect(source.outcomes.flat()).toEqual(Array(stored).fill("ack"));

    disk.makeRoom();
    await until(() => expect(heard).toEqual([full("write to", dir), undefined]));
    expect(source.outcomes.flat()).toEqual(Array(5000).fill("ack"));
    expect(await collect(spool)).toEqual(items);
    await spool.done;
  });

  test("a spool that has filled the disk itself passes on many times the disk's size, in order", async () => {
    const disk = await smallDisk(MB);
    const [items, got, { heard, onOutage }] = [lines(25_000), [] as string[], outages()];
    const spool = SpoolPipe.newWithPipeline(TrackedSource.from(items), disk.path("spool"), { onOutage });
    await until(() => expect(heard).toHaveLength(1));
    await ConsumePipe.newWithPipeline(spool, (item) => void got.push(item)).done;
    expect(got).toEqual(items);
    expect(await empty(disk.path("spool"))).toEqual([]);
  });

  test("what is delivered is noted, so that no run repeats it", async () => {
    const disk = await smallDisk(4 * MB);
    const [dir, items, got] = [disk.path("spool"), lines(10_000), [] as string[]];
    await leaveAtOnce(dir, items);
    for (let left = 9000; left >= 0; left -= 1000) {
      disk.fill();
      const spool = SpoolPipe.new<string>(dir);
      for await (const { value, ack } of spool.deliveries()) {
        ack();
        if (got.push(value) % 1000 === 0) break;
      }
      await spool.done;
      expect(spool.stats().stored).toBe(left);
    }
    expect(got).toEqual(items);
  });

  test("a spool with no spare pages drains, and a stop before its end says what will come again", async () => {
    const disk = await smallDisk(4 * MB);
    const [dir, items] = [disk.path("spool"), lines(5000)];
    await withoutSparePages(await leaveAtOnce(dir, items));
    disk.fill();
    const first = SpoolPipe.new<string>(dir, { onOutage() {} });
    for await (const { ack } of first.deliveries()) {
      ack();
      break;
    }
    await expect(first.done).rejects.toThrow(`${full("write to", dir)}; 1 of its items had been delivered`);
    expect(first.stats().stored).toBe(5000);

    expect(await empty(dir, { onOutage() {} })).toEqual(items);
    expect(disk.free()).toBeGreaterThan(MB);
    expect(await empty(await leave(dir, ["next"]))).toEqual(["next"]);
  });

  test("a spool whose spare pages are holes, as in a sparse copy, drains and goes on", async () => {
    const disk = await smallDisk(4 * MB);
    const [dir, items] = [disk.path("spool"), lines(5000)];
    const path = await withoutSparePages(await leaveAtOnce(dir, items));
    execFileSync("truncate", ["--size=+1M", path]);
    disk.fill();
    const program = `
      const spool = SpoolPipe.newWithPipeline(Counter.from(1, 1000, () => {}), dir, { onOutage() {} });
      print((await ConsumePipe.newWithPipeline(spool, () => {}).done).stages.at(-1).processed);`;
    expect(await start(program, [dir]).ended).toMatchObject({ code: 0, stdout: "6000\n" });
    expect(await empty(dir)).toEqual([]);
  });

  test("a first start is refused in a line at any point of making the folder, and works once there is room", async () => {
    const disk = await smallDisk(MB);
    const program = `
      import * as fs from "node:fs";
      for (let left = 0; left <= 128; left += 4) {
        const { bavail, bsize } = fs.statfsSync(args[0]);
        fs.writeFileSync(args[0] + "/filler", Buffer.alloc(bavail * bsize - left * 1024));
        try { await SpoolPipe.new(dir).close(); print("made"); } catch (error) { print(error.message); }
        fs.rmSync(args[0] + "/filler");
        const spool = SpoolPipe.newWithPipeline(Counter.from(1, 1, () => {}), dir);
        await ConsumePipe.newWithPipeline(spool, () => print("works")).done;
        fs.rmSync(dir, { recursive: true });
      }`;
    const { code, stdout, stderr } = await start(program, [disk.path("spool"), disk.path("")]).ended;
    const said = stdout.trim().split("\n");
    expect([code, stderr]).toEqual([0, ""]);
    expect(new Set(said)).toEqual(new Set([full("open", disk.path("spool")), "works", "made"]));
    expect(said.filter((line) => line === "works")).toHaveLength(33);
  });

  test("close() ends at its deadline, and what could not be stored gets a nak and is counted", async () => {
    const disk = await smallDisk(MB);
    const [dir, { heard, onOutage }] = [disk.path("spool"), outages()];
    await empty(dir);
    disk.fill();
    const source = TrackedSource.from(["one"]);
    const spool = SpoolPipe.newWithPipeline(source, dir, { onOutage, onDrop() {} });
    const sink = ConsumePipe.newWithPipeline(spool, () => {});
    await until(() => expect(heard).toHaveLength(1));
    expect(spool.stats().waitingOn).toBe("disk space");
    expect((await sink.close({ timeout: 50 })).undelivered).toBe(1);
    expect(source.outcomes).toEqual([["nak"]]);
  });
});
