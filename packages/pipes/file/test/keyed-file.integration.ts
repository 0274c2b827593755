import * as fs from "node:fs";
import { join } from "node:path";
import { type Pipeline, sendAndConfirm } from "@gopipes/core";
import { folder } from "@gopipes/test-support/folder";
import { installed } from "@gopipes/test-support/installed";
import { canMakeDisks, smallDisk } from "@gopipes/test-support/small-disk";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { conformance, feed, TrackedSource } from "@gopipes/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { KeyedFilePipe } from "../src/index.js";
import { canTrace, startNode } from "./child.js";
import { DAY, type Entry, NOON, record, start } from "./keyed.js";
import { contents, inflated, openBelow, put } from "./scratch.js";

const dirs = new WeakMap<object, string>();
const create = (prev: Pipeline<string>, options = {}, template = "{n}", dir = folder()) => {
  const own = { record: (line: string) => line, field: (line: string) => Number(line) % 3 };
  const pipe = KeyedFilePipe.newWithPipeline(prev, join(dir, template), { ...own, ...options });
  dirs.set(pipe, dir);
  return pipe;
};

test.each(
  conformance({
    create: (prev: Pipeline<string>, options) => create(prev, options),
    item: (index) => String(index),
    written: (pipe) =>
      Object.values(contents(dirs.get(pipe)!))
        .join("")
        .split("\n")
        .slice(0, -1),
    ordered: false,
    holds: 32_768,
    badItem: 5 as never,
    badArguments: {
      template: (prev) => create(prev, {}, "plain"),
      record: (prev) => create(prev, { record: undefined }),
      maxKeys: (prev) => create(prev, { maxKeys: 0 }),
      maxOpen: (prev) => create(prev, { maxOpen: 1.5 }),
      exclude: (prev) => create(prev, { exclude: "one" }),
      keep: (prev) => create(prev, { keep: 1 }),
      "cannot write files in": (prev) => create(prev, {}, "file/{n}", put(folder(), { file: "" })),
      "is in use for something else": (prev) => create(prev, { exclude: ["/"] }),
    },
  }),
)("$name", ({ run }) => run());

test("each key's lines are whole and in order, whatever is open, rotated or synced", async () => {
  const options = fc.record({
    maxOpen: fc.integer({ min: 1, max: 4 }),
    rotate: fc.constantFrom(undefined, 1, 9),
    sync: fc.boolean(),
  });
  const rounds = fc.array(fc.array(fc.constantFrom(...Array.from("abcdef")), { maxLength: 12 }), {
    maxLength: 3,
  });
  const check = fc.asyncProperty(options, rounds, async (given, hosts) => {
    const dir = folder();
    const { pipe, write } = start(dir, "{host}", given);
    const [expected, found]: Record<string, string>[] = [{}, {}];
    for (const [round, names] of hosts.entries()) {
      const entries = names.map((host, n) => ({ host, text: `${round} ${n}\n` }));
      for (const { host, text } of entries) expected![host] = (expected![host] ?? "") + text;
      await write(...entries);
    }
    await pipe.close();
    const files = Object.entries(contents(dir));
    for (const [name, text] of [...files.filter(([n]) => n[1]), ...files.filter(([n]) => !n[1])])
      found![name[0]!] = (found![name[0]!] ?? "") + text;
    expect(found).toEqual(expected);
  });
  await fc.assert(check, { seed: 2, numRuns: 40 });
});

test.runIf(process.platform === "linux")(
  "no more than maxOpen files are open, and none at the end",
  async () => {
    const dir = folder();
    const { pipe, write } = start(dir, "{host}", { maxOpen: 5 });
    await write(...Array.from({ length: 100 }, (_, n) => `h${n}`));
    expect([pipe.stats().processed, openBelow(dir)]).toEqual([100, 5]);
    await pipe.close();
    expect(openBelow(dir)).toBe(0);
  },
);

const HOSTS = `
  import { KeyedFilePipe } from "@gopipes/file";
  import { TrackedSource } from "@gopipes/testing";
  const [template, hosts, lines, options] = process.argv.slice(1);
  const source = TrackedSource.from(Array.from({ length: lines }, (_, n) => ({ host: "h" + n % hosts })));
  await KeyedFilePipe.newWithPipeline(source, template, { record: () => "x", ...JSON.parse(options) }).done;`;

async function trace(calls: string, args: string[]) {
  const log = join(folder(), "log");
  const tracer = [
    "strace",
    "-fy",
    "--seccomp-bpf",
    "-E",
    "UV_USE_IO_URING=0",
    "-o",
    log,
    "-e",
    `trace=${calls}`,
  ];
  expect(await startNode(HOSTS, args, tracer).ended).toMatchObject({ code: 0, stderr: "" });
  return fs.readFileSync(log, "utf8");
}

test.runIf(canTrace)("a line with a receipt is synced, and so is each folder that is new", async () => {
  const dir = folder();
  const log = await trace("fsync,fdatasync", [`${dir}/a/b/{host}/log`, "1", "1", "{}"]);
  const synced = Array.from(log.matchAll(/sync\(\d+<(.*?)>/g), ([, path]) => path!.slice(dir.length));
  expect(synced.sort()).toEqual(["", "/a", "/a/b", "/a/b/h0", "/a/b/h0/log"]);
});

test.runIf(canTrace)(
  "when far more keys take turns than can be open, lines still share their writes",
  async () => {
    const dir = folder();
    const log = await trace("openat", [`${dir}/{host}`, "400", "20000", '{"maxOpen":4,"sync":false}']);
    expect(log.match(/O_APPEND/g)!.length).toBeLessThan(10_000);
    expect(Object.values(contents(dir))).toEqual(Array(400).fill("x\n".repeat(50)));
  },
);

test.runIf(installed("prlimit"))(
  "a process that runs out of descriptors closes files, and goes on",
  async () => {
    const dir = folder();
    const args = [`${dir}/{host}`, "300", "600", "{}"];
    expect(await startNode(HOSTS, args, ["prlimit", "--nofile=100"]).ended).toMatchObject({
      code: 0,
      stderr: "",
    });
    expect(Object.values(contents(dir))).toEqual(Array(300).fill("x\nx\n"));
  },
);

test("nothing is acked into a file that has been deleted, even with all its folders", async () => {
  const [dir, said] = [folder(), recordWarnings()];
  const pipe = KeyedFilePipe.new<Entry>(join(dir, "logs/{host}/log"), { record });
  await sendAndConfirm(pipe.inChan, { host: "a", text: "before" });
  fs.rmSync(join(dir, "logs"), { recursive: true });
  await sendAndConfirm(pipe.inChan, { host: "a", text: "after" });
  expect([contents(dir), said.length]).toEqual([{ "logs/a/log": "after\n" }, 1]);
  await pipe.close();
});

test("reopen() lets go of files that were renamed", async () => {
  const dir = folder();
  const { pipe, write } = start(dir, "{host}.log");
  await write("a", "b");
  fs.renameSync(join(dir, "a.log"), join(dir, "a.old"));
  pipe.reopen();
  await write("a", "b");
  await pipe.close();
  expect(contents(dir)).toEqual({ "a.old": "a\n", "a.log": "a\n", "b.log": "b\nb\n" });
});

test("a torn line is removed, or ended, when its file is first opened", async () => {
  const dir = put(folder(), { a: "whole\ntorn", b: "mine" });
  recordWarnings();
  const { pipe, write } = start(dir, "{host}", { removeTornLine: (text) => text === "torn" });
  await write("a", "b");
  await pipe.close();
  expect(contents(dir)).toEqual({ a: "whole\na\n", b: "mine\nb\n" });
});

test("if the overflow file cannot be opened either, the pipe fails and nothing is acked", async () => {
  const [dir, source] = [folder(), TrackedSource.from<Entry>([{ host: "a" }])];
  recordWarnings();
  const pipe = KeyedFilePipe.newWithPipeline(source, join(dir, "{host}"), { record, onDrop() {} });
  put(dir, { "a/x": "", "@overflow/x": "" });
  await expect(pipe.done).rejects.toThrow('"@overflow" is not a regular file');
  expect(source.outcomes).toEqual([["nak"]]);
});

describe.runIf(canMakeDisks())("on a full disk", () => {
  const ENTRIES = Array.from({ length: 90 }, (_, n) => ({
    host: `h${n % 3}`,
    text: `${n} `.padEnd(999, "x"),
  }));

  test("it can wait, says so once, and goes on in the middle of a line", async () => {
    const [disk, heard, source] = [await smallDisk(2 ** 20), [] as unknown[], TrackedSource.from(ENTRIES)];
    disk.fill(40_960);
    const onOutage = (error?: Error) => void heard.push(error?.message);
    const options = { record, whenFull: "wait", onOutage, maxOpen: 2 } as const;
    const pipe = KeyedFilePipe.newWithPipeline(source, disk.path("{host}.log"), options);
    await until(() => expect(pipe.stats().waitingOn).toBe("disk space"));
    pipe.reopen();
    disk.makeRoom();
    await pipe.done;
    expect(heard).toEqual([expect.stringContaining("(ENOSPC)"), undefined]);
    for (const host of ["h0", "h1", "h2"]) {
      const lines = ENTRIES.filter((entry) => entry.host === host).map(({ text }) => `${text}\n`);
      expect(fs.readFileSync(disk.path(`${host}.log`), "utf8")).toBe(lines.join(""));
    }
  });

  test("it gets the room of a deleted file, though that and another are in the middle of a line", async () => {
    const [disk, said] = [await smallDisk(2 ** 20), recordWarnings()];
    const { clock, pipe, write } = start(disk.path(""), "{host}", { whenFull: "wait", onOutage() {} });
    await write("small", { host: "large", text: "x".repeat(500_000) });
    disk.fill();
    const text = "y".repeat(100_000);
    await write({ host: "small", text }, { host: "large", text });
    expect(pipe.stats().waitingOn).toBe("disk space");
    fs.rmSync(disk.path("large"));
    await clock.advance(2000);
    expect(pipe.stats().processed).toBe(4);
    await pipe.close();
    const found = ["small", "large"].map((name) => fs.readFileSync(disk.path(name), "utf8"));
    expect([found, said.length]).toEqual([[`small\n${text}\n`, `${text}\n`], 1]);
  });

  test("it fails by default, having acked only whole lines", async () => {
    const [disk, source] = [await smallDisk(40_960), TrackedSource.from(ENTRIES)];
    const pipe = KeyedFilePipe.newWithPipeline(source, disk.path("{host}"), { record, onDrop() {} });
    await expect(pipe.done).rejects.toMatchObject({ code: "ENOSPC" });
    const text = fs
      .readdirSync(disk.path(""))
      .map((name) => fs.readFileSync(disk.path(name), "utf8"))
      .join("");
    const acked = source.outcomes.flat().filter((outcome) => outcome === "ack");
    expect([acked.length, pipe.stats().overflowed]).toEqual([text.split("\n").length - 1, 0]);
  });
});

describe("rotation", () => {
  const DAILY = { rotateEvery: DAY, keep: 2, compress: true };
  const unstamped = (dir: string) =>
    Object.entries(inflated(dir)).map(([name, text]) => [name.replace(/\.\d{8}T.*Z/, ".STAMP"), text]);

  test.for(["{host}/{date}", "{date}/{host}"])(
    "with %s, keep counts a host's files across dates",
    async (template) => {
      const dir = folder();
      const { clock, pipe, write } = start(dir, template, DAILY);
      await write("quiet");
      for (let day = 0; day < 4; day++) {
        await write({ host: "busy", text: `${day}` });
        if (day < 3) await clock.advance(DAY);
      }
      await pipe.close();
      const name = (host: string, day: number) =>
        template.replace("{host}", host).replace("{date}", `2025-01-0${day}`);
      expect(Object.fromEntries(unstamped(dir))).toEqual({
        [`${name("quiet", 2)}.STAMP.gz`]: "quiet\n",
        [`${name("busy", 3)}.STAMP.gz`]: "1\n",
        [`${name("busy", 4)}.STAMP.gz`]: "2\n",
        [name("busy", 5)]: "3\n",
      });
    },
  );

  test("lines that cross midnight on their way make no second file for yesterday", async () => {
    const dir = folder();
    const { clock, pipe, write } = start(dir, "{host}/{date}", DAILY, NOON + DAY / 2 - 100);
    for (const text of "abc") await write({ host: "h", at: NOON, text });
    await clock.advance(60_000);
    await pipe.close();
    expect(unstamped(dir)).toEqual([["h/2025-01-02.STAMP.gz", "a\nb\nc\n"]]);
  });

  test("late lines, now and then, make one more file a day, and so do not use up keep", async () => {
    const dir = folder();
    const { clock, pipe, write } = start(dir, "{host}/{date}", DAILY);
    for (const text of "abcd") {
      await write({ host: "h", at: NOON - DAY, text });
      await clock.advance(120_000);
    }
    await clock.advance(DAY / 2);
    await pipe.close();
    expect(unstamped(dir)).toEqual([["h/2025-01-01.STAMP.gz", "a\nb\nc\nd\n"]]);
  });

  test("once the clock has been set back, the dates that it gave before do not outlast all new ones", async () => {
    const ahead = (day: number) => `h/2030-01-0${day}.20300103T000000.000Z`;
    const dir = put(folder(), { [ahead(1)]: "1\n", [ahead(2)]: "2\n" });
    const { clock, pipe, write } = start(dir, "{host}/{date}", DAILY);
    await write({ host: "h", text: "new" });
    await clock.advance(DAY);
    await pipe.close();
    expect(Object.values(inflated(dir))).toEqual(["new\n", "2\n"]);
  });

  test("a rotated file that is excluded is neither deleted nor compressed", async () => {
    const theirs = { "h.19990101T000000.000Z": "1\n", "h.19990102T000000.000Z": "2\n" };
    const dir = put(folder(), theirs);
    const exclude = Object.keys(theirs).map((name) => join(dir, name));
    await start(dir, "{host}", { ...DAILY, keep: 1, exclude }).pipe.close();
    expect(contents(dir)).toEqual(theirs);
  });

  test("the dates of an earlier run are rotated, even by size alone, and the oldest go with their folders", async () => {
    const days = ["2024-12-30", "2024-12-28", "2024-12-31", "2024-12-29"];
    const dir = put(folder(), Object.fromEntries(days.map((day) => [`${day}/h.log`, `${day}\n`])));
    put(dir, { "2024-12-29/h.log.1": "theirs", "notes/h.log": "theirs" });
    for (const day of days) fs.utimesSync(join(dir, day, "h.log"), new Date(day), new Date(day));
    await start(dir, "{date}/{host}.log", { rotate: 1e6, keep: 2 }).pipe.close();
    expect(unstamped(dir).map(([name]) => name)).toEqual([
      "2024-12-29/h.log.1",
      "2024-12-30/h.log.STAMP",
      "2024-12-31/h.log.STAMP",
      "notes/h.log",
    ]);
    expect(fs.readdirSync(dir)).not.toContain("2024-12-28");
  });

  test("many quiet files, open or not, are rotated on time, and none is made anew", async () => {
    const dir = folder();
    const hosts = Array.from({ length: 150 }, (_, n) => `h${100 + n}`);
    const { clock, pipe, write } = start(dir, "{host}", { rotateEvery: 60_000, maxOpen: 4 });
    await write(...hosts);
    await clock.advance(59_750);
    expect(unstamped(dir)).toEqual(hosts.map((host) => [`${host}.STAMP`, `${host}\n`]));
    await pipe.close();
  });

  test("a host that is named like another's rotated file keeps its own", async () => {
    const dir = folder();
    const { pipe } = start(dir, "{host}", { rotate: 1, keep: 1, compress: true });
    const mimics = ["a.19990101T000000.000Z", "a.19990101T000000.000Z.gz", ".a.19990101T000000.000Z.tmp"];
    await feed(
      pipe,
      [...mimics, "a", "a", "a"].map((host) => ({ host })),
    );
    await pipe.close();
    expect(Object.values(contents(dir))).toEqual(expect.arrayContaining(mimics.map((host) => `${host}\n`)));
  });
});
