import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { basename, join, relative } from "node:path";
import type { Delivery } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { collect, conformance, settle, VirtualClock } from "@gopipes/testing";
import { expect, onTestFinished, test } from "vitest";
import { DirScan, type DirScanOptions } from "../src/index.js";
import { dropLog, put, tickFileTime, withMode } from "./scratch.js";

/** Scans `dir` on virtual time. `scans` lets so many more happen, and gives the names that they sent. */
function watch(dir: string, options: DirScanOptions = {}, answer = (offer: Delivery<string>) => offer.ack()) {
  const clock = new VirtualClock();
  const { drops, onDrop } = dropLog();
  const scan = DirScan.new(dir, 100, { clock, onDrop, ...options });
  onTestFinished(() => scan.abort().then(() => {}));
  const sent: string[] = [];
  void (async () => {
    for await (const offer of scan.deliveries()) {
      sent.push(relative(dir, offer.value));
      answer(offer);
    }
  })().catch(() => {});
  const scans = (count: number) => clock.advance(100 * count).then(() => sent.splice(0));
  return { scan, scans, drops };
}

test.each(
  conformance({
    createSource: (names: string[], options) =>
      DirScan.new(put(folder(), Object.fromEntries(names.map((name) => [name, ""]))), 100, options),
    item: (index) => String(index).padStart(3, "0"),
    view: (path) => basename(path),
    endless: true,
    badArguments: {
      dir: () => DirScan.new(join(folder(), "missing"), 100),
      scanTime: () => DirScan.new(folder(), 0),
      recursive: () => DirScan.new(folder(), 100, { recursive: 1 as never }),
      repeat: () => DirScan.new(folder(), 100, { repeat: "yes" as never }),
    },
  }),
)("$name", ({ run }) => run());

test("paths are absolute, even of a relative dir", async () => {
  const dir = put(folder(), { "é €\n.txt": "" });
  await using scan = DirScan.new(relative(".", dir), 1);
  expect(await scan.outChan.receive()).toBe(join(dir, "é €\n.txt"));
});

test.each([
  [false, ["a", "z"]],
  [true, ["a", "sub/b", "sub/deep/c", "z"]],
])("with recursive %s, it sends %j once each, and no dot file", async (recursive, names) => {
  const files = { z: "", a: "", ".hidden": "", ".git/x": "", "sub/b": "", "sub/.d": "", "sub/deep/c": "" };
  const { scans, drops } = watch(put(folder(), files), { recursive });
  expect(await scans(0)).toEqual([]);
  expect(await scans(1)).toEqual(names);
  expect(await scans(5)).toEqual([]);
  expect(drops).toEqual([]);
});

test("repeat sends every file on every scan", async () => {
  const { scans } = watch(put(folder(), { a: "", b: "" }), { repeat: true });
  expect(await scans(0)).toEqual(["a", "b"]);
  expect(await scans(2)).toEqual(["a", "b", "a", "b"]);
});

test("a file that is still being written is sent once, when it has settled", async () => {
  const dir = put(folder(), { upload: "" });
  const { scans } = watch(dir);
  await scans(0);
  for (let part = 0; part < 5; part++) {
    fs.appendFileSync(join(dir, "upload"), "more");
    expect(await scans(1)).toEqual([]);
  }
  expect(await scans(5)).toEqual(["upload"]);
});

test("a settled file that grows while nobody reads has to settle again", async () => {
  const dir = put(folder(), { a: "", b: "" });
  const clock = new VirtualClock();
  await using scan = DirScan.new(dir, 100, { clock });
  await clock.advance(500);
  fs.appendFileSync(join(dir, "a"), "more");
  expect(await scan.outChan.receive()).toBe(join(dir, "b"));
  await clock.advance(100);
  expect(await scan.outChan.receive()).toBe(join(dir, "a"));
});

test("a file made again between two scans, with the same name, size and mtime, is sent again", async () => {
  const dir = folder();
  const make = () => fs.utimesSync(join(put(dir, { job: "same" }), "job"), 1000, 1000);
  make();
  const { scans } = watch(dir);
  expect(await scans(1)).toEqual(["job"]);
  fs.rmSync(join(dir, "job"));
  tickFileTime();
  make();
  expect(await scans(5)).toEqual(["job"]);
});

test("a naked file is offered again, once a scan, until it is acked", async () => {
  let naks = 2;
  const { scans } = watch(put(folder(), { a: "" }), {}, (offer) => (naks-- > 0 ? offer.nak() : offer.ack()));
  expect([await scans(1), await scans(1), await scans(5)]).toEqual([["a"], ["a"], ["a"]]);
});

test("a rejected file is not offered again until it changes", async () => {
  const dir = put(folder(), { a: "bad" });
  const { scans } = watch(dir, {}, (offer) => offer.reject(new Error("no")));
  expect(await scans(10)).toEqual(["a"]);
  put(dir, { a: "mended" });
  expect(await scans(10)).toEqual(["a"]);
});

test("a new version of a file waits for the outcome of the last", async () => {
  const dir = put(folder(), { a: "1" });
  const offers: Delivery<string>[] = [];
  const { scans } = watch(dir, {}, (offer) => void offers.push(offer));
  expect(await scans(1)).toEqual(["a"]);
  put(dir, { a: "22" });
  expect(await scans(5)).toEqual([]);
  offers[0]!.ack();
  expect(await scans(5)).toEqual(["a"]);
});

test("a file that goes before it has settled is skipped", async () => {
  const dir = put(folder(), { "a.part": "" });
  const { scans, drops } = watch(dir);
  await scans(0);
  fs.renameSync(join(dir, "a.part"), join(dir, "a"));
  expect(await scans(5)).toEqual(["a"]);
  expect(drops).toMatchObject([{ item: join(dir, "a.part"), reason: "skipped" }]);
});

test("a file that goes in the middle of a scan is skipped", async () => {
  const dir = put(folder(), { a: "", b: "", c: "" });
  const { scans, drops } = watch(dir, {}, () => fs.rmSync(join(dir, "b"), { force: true }));
  expect(await scans(3)).toEqual(["a", "c"]);
  expect(drops).toMatchObject([{ item: join(dir, "b"), reason: "skipped" }]);
});

test("it remembers nothing of files that have gone", async () => {
  const dir = folder();
  const { scans } = watch(dir);
  const heapAfter = async (rounds: number, prefix: string) => {
    for (let round = 0; round < rounds; round++) {
      const names = Array.from({ length: 200 }, (_, n) => `${prefix}${round}-${n}`.padEnd(250, "x"));
      for (const name of names) fs.writeFileSync(join(dir, name), "");
      expect((await scans(2)).length).toBe(200);
      for (const name of names) fs.unlinkSync(join(dir, name));
    }
    gc!();
    return process.memoryUsage().heapUsed;
  };
  const before = await heapAfter(3, "warm");
  // The 4,000 names alone are 1 MB.
  expect((await heapAfter(20, "run")) - before).toBeLessThan(700_000);
});

test("a FIFO and links that lead nowhere or in circles are each reported once", async () => {
  const dir = put(folder(), { good: "" });
  execFileSync("mkfifo", [join(dir, "fifo")]);
  const links = { dangling: "nowhere", link: "good", loop: "loop", up: "." };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(dir, name));
  const { scans, drops } = watch(dir, { recursive: true });
  expect(await scans(5)).toEqual(["good", "link"]);
  expect(drops.map(({ reason, message }) => `${reason}: ${message?.replace(dir, "")}`)).toEqual([
    'error: cannot scan "/dangling": no such file or directory (ENOENT)',
    'error: cannot scan "/fifo": it is not a regular file',
    'error: cannot scan "/loop": too many symbolic links encountered (ELOOP)',
    'error: cannot scan "/up": a symbolic link to a folder is not followed',
  ]);
});

test.runIf(process.platform === "linux")(
  "each name that is not UTF-8 is reported once, with its bytes",
  async () => {
    const dir = put(folder(), { "a\ufffd": "" });
    for (const byte of [0xfe, 0xff])
      fs.writeFileSync(Buffer.concat([Buffer.from(`${dir}/a`), Buffer.of(byte)]), "");
    const { scans, drops } = watch(dir);
    expect(await scans(5)).toEqual(["a\ufffd"]);
    expect(drops.map(({ message }) => message?.split(": ")[1])).toEqual([
      "its name (61fe in hex) is not UTF-8; rename it",
      "its name (61ff in hex) is not UTF-8; rename it",
    ]);
  },
);

test("an unreadable subfolder is reported once, and scanned when it can be", async () => {
  const dir = put(folder(), { "locked/a": "", open: "" });
  const { scans, drops } = watch(dir, { recursive: true });
  await withMode(join(dir, "locked"), 0, async () => expect(await scans(5)).toEqual(["open"]));
  expect(drops).toMatchObject([{ reason: "error", message: expect.stringContaining("EACCES") }]);
  expect(await scans(5)).toEqual(["locked/a"]);
  await withMode(join(dir, "locked"), 0, () => scans(5));
  expect(await scans(5), "a file that was only out of sight is not new").toEqual([]);
});

test("it fails when its folder goes", async () => {
  const dir = join(put(folder(), { "in/.keep": "" }), "in");
  const { scan, scans } = watch(dir);
  await settle();
  fs.rmSync(dir, { recursive: true });
  await scans(1);
  await expect(scan.done).rejects.toThrow(`cannot scan "${dir}": no such file or directory (ENOENT)`);
});

test("close() in the middle of a scan sends no more", async () => {
  const scan = DirScan.new(put(folder(), { a: "", b: "" }), 1);
  await scan.outChan.receive();
  await scan.close();
  expect(await collect(scan)).toEqual([]);
});
