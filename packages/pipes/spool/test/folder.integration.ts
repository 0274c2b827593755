import { deepStrictEqual } from "node:assert";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { folder } from "@gopipes/test-support/folder";
import { canMakeDisks } from "@gopipes/test-support/small-disk";
import { until } from "@gopipes/test-support/until";
import { run, TrackedSource } from "@gopipes/testing";
import { expect, test } from "vitest";
import { SpoolPipe } from "../src/index.js";
import { start } from "./child.js";
import { empty, leave, upTo } from "./folders.js";
import { FORMAT_1_VALUES } from "./samples.js";

const HOLD = `
  try { globalThis.spool = SpoolPipe.new(dir); print("mine"); setInterval(() => {}, 1000); }
  catch (error) { print(error.message); }`;
const refusal = (dir: string, why: string) => `cannot open the spool "${dir}": ${why}`;

test("the spool that release 0.1.0 wrote still opens", async () => {
  const dir = folder();
  const kept = new URL("format-1/", import.meta.url);
  fs.copyFileSync(new URL("spool.json", kept), join(dir, "spool.json"));
  fs.writeFileSync(join(dir, "items.mdb"), gunzipSync(fs.readFileSync(new URL("items.mdb.gz", kept))));
  deepStrictEqual(await run(SpoolPipe.new(dir), ["new"]), [...FORMAT_1_VALUES, "from a second run", "new"]);
});

test("a missing folder is made, for its owner alone, whatever its name", async () => {
  const dir = join(folder(), "a b", "é.d");
  expect(await empty(await leave(dir, [1]))).toEqual([1]);
  expect(fs.statSync(dir).mode & 0o777).toBe(0o700);
});

test("a folder that another process uses is refused, until that process dies", async () => {
  const dir = await leave(folder(), ["kept"]);
  const owner = start(HOLD, [dir]);
  await until(() => expect(owner.said.stdout).toBe("mine\n"));
  const source = TrackedSource.from(["new"]);
  expect(() => SpoolPipe.newWithPipeline(source, dir)).toThrow(
    refusal(dir, `process ${owner.pid} is using it`),
  );
  await owner.kill();
  const spool = SpoolPipe.newWithPipeline(source, dir);
  const items: string[] = [];
  for await (const item of spool) items.push(item);
  expect(items).toEqual(["kept", "new"]);
  await spool.done;
});

test("a second pipe of one process is refused under any name, and the first keeps the folder", async () => {
  const dir = folder();
  const link = join(folder(), "link");
  fs.symlinkSync(dir, link);
  const first = SpoolPipe.new<number>(dir);
  // The claim is an object of lmdb's, which ends if it is collected.
  for (let round = 0; round < 3; round++) await delay(1).then(() => gc!());
  expect(() => SpoolPipe.new(link)).toThrow(refusal(link, "another pipe of this process is using it"));
  const other = start(HOLD, [dir]);
  await until(() =>
    expect(other.said.stdout).toBe(`${refusal(dir, `process ${process.pid} is using it`)}\n`),
  );
  expect(await run(first, [1])).toEqual([1]);
});

test("of several processes that start together, at most one gets the folder", async () => {
  const dir = folder();
  const rivals = upTo(3).map(() => start(HOLD, [dir]));
  await until(() => expect(rivals.map(({ said }) => said.stdout)).not.toContain(""));
  const refused = rivals.filter(({ said }) => said.stdout.endsWith("is using it\n"));
  expect(refused.length).toBeGreaterThanOrEqual(2);
});

test.for([
  [
    "spool.json",
    '{"format":2}',
    "a newer gopipes wrote it, in format 2, and this one reads up to 1; upgrade gopipes",
  ],
  ["spool.json", "null", "its spool.json names no format"],
  ["items.mdb", "", "it has items.mdb but no spool.json, so its format is not known"],
] as const)("a folder with only %s, holding '%s', is refused and left as it is", ([name, text, why]) => {
  const dir = folder();
  fs.writeFileSync(join(dir, name), text);
  expect(() => SpoolPipe.new(dir)).toThrow(refusal(dir, why));
  expect(fs.readdirSync(dir)).toEqual([name]);
});

test.runIf(canMakeDisks())("a disk that is read-only is named as that", async () => {
  const dir = folder();
  const readOnly = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o ro tmpfs "$0" && exec "$@"', dir];
  for (const path of [dir, join(dir, "new/spool")]) {
    const why = `"${dir}" cannot be written to (EROFS); make it writable, or choose another folder`;
    expect((await start(HOLD, [path], readOnly).ended).stdout).toBe(`${refusal(path, why)}\n`);
  }
});

test("a file in place of the folder is refused", () => {
  const file = join(folder(), "file");
  fs.writeFileSync(file, "");
  expect(() => SpoolPipe.new(file)).toThrow(refusal(file, "it is not a folder"));
});

test.for([
  ["overwritten", (path: string) => fs.writeFileSync(path, "not a database".repeat(5000))],
  ["cut short", (path: string) => fs.truncateSync(path, 20_000)],
] as const)("a database that has been %s is refused", async ([, damage]) => {
  const dir = await leave(folder(), [Buffer.alloc(2e6)]);
  damage(join(dir, "items.mdb"));
  const child = start(HOLD, [dir]);
  expect(await child.ended).toMatchObject({ code: 0, stdout: expect.stringContaining(refusal(dir, "")) });
});

test("a damaged owner.mdb is named, and deleting it, as the error says, loses nothing", async () => {
  const dir = await leave(folder(), ["kept"]);
  fs.writeFileSync(join(dir, "owner.mdb"), Buffer.alloc(8192));
  const why = "its owner.mdb is damaged; that file holds no items, so delete it";
  expect(await start(HOLD, [dir]).ended).toMatchObject({ code: 0, stdout: `${refusal(dir, why)}\n` });
  fs.rmSync(join(dir, "owner.mdb"));
  expect(await empty(dir)).toEqual(["kept"]);
});

test("items that were damaged on disk are dropped as errors, and the rest are delivered", async () => {
  const dir = folder();
  for (const items of [["before"], ["sound", "neighbour"], ["after"]]) await leave(dir, items);
  const path = join(dir, "items.mdb");
  fs.writeFileSync(path, fs.readFileSync(path, "latin1").replaceAll("sound", "round"), "latin1");
  const drops: string[] = [];
  const onDrop = (_: unknown, reason: string, error: unknown) =>
    drops.push(`${reason}: ${(error as Error).message}`);
  expect(await empty(dir, { onDrop })).toEqual(["before", "after"]);
  expect(drops).toEqual(upTo(2).map(() => "error: it was damaged on disk: its checksum is wrong"));
  expect(await empty(dir, { onDrop })).toEqual([]);
  expect(drops).toHaveLength(2);
});
