import * as fs from "node:fs";
import { join } from "node:path";
import { sendAndConfirm } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { TrackedSource, VirtualClock } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inspectSpool, SpoolPipe } from "../src/index.js";
import { start } from "./child.js";
import { empty, leave, upTo } from "./folders.js";

const lines = (count: number, from = 0) => upTo(count).map((n) => `${from + n} `.padEnd(200, "x"));
const itemsIn = (dir: string) => join(dir, "items.mdb");
const filesOf = (dir: string) =>
  fs.readdirSync(dir).map((name) => [name, fs.readFileSync(join(dir, name), "latin1")]);

async function exported(dir: string) {
  const items: unknown[] = [];
  return { items, ...(await inspectSpool(dir, (item) => items.push(item))) };
}

function overwrite(path: string, at: number, bytes: Buffer) {
  const fd = fs.openSync(path, "r+");
  fs.writeSync(fd, bytes, 0, bytes.length, at);
  fs.closeSync(fd);
}

describe("at the start", () => {
  test.for([
    ["has been cut short", (path: string) => fs.truncateSync(path, 500_000)],
    ["has been cut short", (path: string) => fs.truncateSync(path, 4096)],
    ["has been emptied", (path: string) => fs.truncateSync(path)],
    ["is missing", (path: string) => fs.rmSync(path)],
    ["has been partly overwritten", (path: string) => overwrite(path, 4096, Buffer.alloc(4096))],
    ["has been partly overwritten", (path: string) => overwrite(path, 8192, Buffer.alloc(200_000))],
  ] as const)(
    "a database that %s is refused, with its count, and left as it is (%#)",
    async ([what, harm]) => {
      const dir = await leave(folder(), lines(5000));
      harm(itemsIn(dir));
      const before = filesOf(dir).filter(([name]) => name === "items.mdb");
      const { code, stdout } = await start("try { SpoolPipe.new(dir) } catch (e) { print(e.message) }", [dir])
        .ended;
      expect(code).toBe(0);
      expect(stdout).toContain(`it is damaged: its items.mdb ${what}, and it held 5000 items; `);
      expect(stdout).toContain("move the folder aside");
      expect(filesOf(dir).filter(([name]) => name === "items.mdb")).toEqual(before);
    },
  );

  test("without its note of the count, a spool opens, and damage is named without one", async () => {
    const dir = await leave(folder(), ["kept"]);
    fs.rmSync(join(dir, "items.count"));
    expect(await inspectSpool(dir)).toMatchObject({ stored: 1, damage: undefined });
    fs.rmSync(itemsIn(dir));
    expect(() => SpoolPipe.new(dir)).toThrow("and it held an unknown number of items");
  });

  test("a first start that was cut off is begun again", async () => {
    const dir = folder();
    for (const name of [".spool.json", "items.mdb", "owner.mdb"]) fs.writeFileSync(join(dir, name), "half");
    expect(await empty(await leave(dir, [1]))).toEqual([1]);
  });
});

describe("while it runs", () => {
  const HARMS = [
    ["deleted", "fs.rmSync(dir, { recursive: true }); fs.mkdirSync(dir)"],
    ["cut short", "fs.truncateSync(items, 8192)"],
    ["cut short", "fs.truncateSync(items)"],
  ];

  test.for(HARMS)("nothing is acked into a file that was %s (%#)", async ([what, harm]) => {
    const program = `
      import * as fs from "node:fs";
      import { sendAndConfirm } from "@gopipes/core";
      const items = dir + "/items.mdb";
      const spool = SpoolPipe.new(dir, { onDrop() {} });
      for (const item of [1, 2, 3]) await sendAndConfirm(spool.inChan, item);
      ${harm};
      await sendAndConfirm(spool.inChan, 4).then(() => print("acked"), () => {});
      await spool.done.catch((error) => print(error.message));
      print([spool.stats().stored, spool.stats().damaged]);`;
    const { code, stdout } = await start(program, [folder()]).ended;
    expect(code).toBe(0);
    expect(stdout).toMatch(
      new RegExp(`^cannot use .* was ${what} while in use, and it held 3 items; .*\n0,3\n$`),
    );
  });

  test("a folder that is moved fails the pipe, and has all that is said to be stored", async () => {
    const [dir, elsewhere] = [await leave(folder(), [1, 2]), join(folder(), "moved")];
    const spool = SpoolPipe.new<number>(dir, { onDrop() {} });
    const failure = spool.done.catch((error: Error) => error.message);
    fs.renameSync(dir, elsewhere);
    fs.mkdirSync(dir);
    await spool.inChan.send(3);
    expect(await failure).toContain("was moved while in use; put it back");
    expect([spool.stats(), await empty(elsewhere)]).toMatchObject([{ stored: 2, damaged: 0 }, [1, 2]]);
  });

  test("an item that was under way when the file went, and arrives, is not counted as damaged", async () => {
    const dir = await leave(folder(), [1, 2, 3]);
    const spool = SpoolPipe.new<number>(dir, { onDrop() {} });
    const failure = spool.done.catch((error: Error) => error.message);
    const deliveries = spool.deliveries();
    const { value: first } = await deliveries.next();
    fs.rmSync(itemsIn(dir));
    await spool.inChan.send(4);
    expect(await failure).toContain("it held 3 items");
    first.ack();
    expect(spool.stats().damaged).toBe(2);
  });

  test("with nothing coming or going, the loss is noticed within a second", async () => {
    const [dir, clock] = [await leave(folder(), [1, 2]), new VirtualClock()];
    const spool = SpoolPipe.new(dir, { clock });
    const failure = spool.done.catch((error: Error) => error.message);
    await clock.advance(1000);
    fs.rmSync(itemsIn(dir));
    await clock.advance(1000);
    expect(await failure).toContain("deleted while in use, and it held 2 items");
  });

  test("a stop does not leave items to a next run that will not find them", async () => {
    const source = TrackedSource.from([1]);
    const dir = folder();
    const spool = SpoolPipe.newWithPipeline(source, dir);
    await until(() => expect(source.outcomes).toEqual([["ack"]]));
    fs.rmSync(itemsIn(dir));
    const failure = spool.done.catch((error: Error) => error.message);
    await spool.abort();
    expect(await failure).toContain("and it held 1 item;");
  });
});

describe("inspectSpool", () => {
  test("it gives what the next run would, and changes nothing", async () => {
    const dir = await leave(await leave(folder(), lines(3000)), [1n, new Map([[1, 2]])]);
    const spool = SpoolPipe.new(dir);
    let seen = 0;
    for await (const { ack } of spool.deliveries()) {
      if (++seen % 3 > 0) ack();
      if (seen === 1500) break;
    }
    await spool.done;
    const before = filesOf(dir);
    const found = await exported(dir);
    expect(filesOf(dir)).toEqual(before);
    expect(found).toEqual({
      items: await empty(dir),
      stored: 2002,
      readable: 2002,
      salvaged: 0,
      damage: undefined,
    });
  });

  test("it reads a spool that a pipe has open", async () => {
    const dir = await leave(folder(), [1, 2]);
    const spool = SpoolPipe.new(dir);
    expect((await exported(dir)).items).toEqual([1, 2]);
    await spool.abort();
  });

  test("if the spool is written meanwhile, it gives what that held at first, or refuses it", async () => {
    const items = upTo(12).map((n) => `${n} `.padEnd(1500, "x"));
    const outcomes: string[] = [];
    for (const moment of [1, 2, 3, 4]) {
      const [dir, seen] = [folder(), [] as unknown[]];
      const store = async (values: string[]) => {
        const spool = SpoolPipe.new<string>(dir);
        for (const value of values) await sendAndConfirm(spool.inChan, value);
        await spool.abort();
      };
      await store(items);
      const reading = inspectSpool(dir, async (item) => {
        if (seen.push(item) !== moment) return;
        await empty(dir);
        await store(upTo(40).map((n) => `later ${n}`.padEnd(1500, "x")));
      });
      outcomes.push(
        await reading.then(
          () => "read",
          (error: Error) => error.message,
        ),
      );
      expect(seen).toEqual(outcomes.at(-1) === "read" ? items : items.slice(0, seen.length));
    }
    expect(outcomes).toContainEqual(expect.stringContaining("it changed while it was read"));
  });

  test("it reads a tree of several levels", async () => {
    const [dir, items] = [folder(), upTo(20).map((n) => `${n} `.padEnd(1500, "x"))];
    for (const item of items) await leave(dir, [item]);
    expect((await exported(dir)).items).toEqual(items);
  });

  test("of a file that is cut short, it finds the items before the cut", async () => {
    const dir = await leave(folder(), lines(5000));
    fs.truncateSync(itemsIn(dir), 600_000);
    const { items, stored, readable, damage } = await exported(dir);
    expect([stored, readable, damage]).toEqual([5000, items.length, "its items.mdb has been cut short"]);
    expect(readable).toBeGreaterThan(2000);
    // LMDB uses freed pages again, so a few late items can lie before the cut too.
    const found = new Set(items);
    expect(items).toEqual(lines(5000).filter((line) => found.has(line)));
  });

  test("it passes over items whose checksum is wrong, which the pipe counts as damaged", async () => {
    const dir = folder();
    for (const items of [["before"], ["sound", "neighbour"], ["after"]]) await leave(dir, items);
    fs.writeFileSync(
      itemsIn(dir),
      fs.readFileSync(itemsIn(dir), "latin1").replaceAll("sound", "round"),
      "latin1",
    );
    expect(await exported(dir)).toMatchObject({
      items: ["before", "after"],
      stored: 4,
      damage: "the checksums of some of its items are wrong",
    });
    const spool = SpoolPipe.new(dir, { onDrop() {} });
    spool.inChan.close();
    for await (const item of spool) expect(["before", "after"]).toContain(item);
    expect(spool.stats().damaged).toBe(2);
  });

  test("whatever is cut or overwritten, it gives only real items, and all of them unless it names damage", async () => {
    const dir = folder();
    const all = [...lines(700), ...lines(5, 700), ...lines(700, 705)];
    for (const [from, to] of [
      [0, 700],
      [700, 705],
      [705, 1405],
    ])
      await leave(dir, all.slice(from, to));
    const [sound, real] = [fs.readFileSync(itemsIn(dir)), new Set<unknown>(all)];
    const pages = sound.findLastIndex((byte) => byte > 0) >> 12;
    const place = fc
      .tuple(fc.nat(pages), fc.oneof(fc.nat(170), fc.nat(4095)))
      .map(([page, at]) => page * 4096 + at);
    const harm = fc.option(fc.uint8Array({ minLength: 1, maxLength: 64 }));
    const property = fc.asyncProperty(place, harm, async (at, bytes) => {
      fs.writeFileSync(itemsIn(dir), bytes ? sound : sound.subarray(0, at));
      if (bytes) overwrite(itemsIn(dir), at, Buffer.from(bytes));
      const { items, damage } = await exported(dir);
      expect(items.filter((item) => !real.has(item))).toEqual([]);
      if (damage === undefined) expect(items.length).toBe(all.length);
    });
    await fc.assert(property, { seed: 12, numRuns: 300 });
  });

  test.for([
    ["missing", "there is no such folder"],
    ["", "it has no spool.json, so it is not a spool"],
  ] as const)("the folder '%s' is refused, and nothing is made", async ([name, why]) => {
    const parent = folder();
    await expect(inspectSpool(join(parent, name))).rejects.toThrow(why);
    expect(fs.readdirSync(parent)).toEqual([]);
  });

  test("it stops with the error of onItem", async () => {
    const refusal = new Error("no");
    await expect(inspectSpool(await leave(folder(), [1]), () => Promise.reject(refusal))).rejects.toBe(
      refusal,
    );
  });
});
