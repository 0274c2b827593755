import * as fs from "node:fs";
import { join } from "node:path";
import { folder } from "@gopipes/test-support/folder";
import { recordWarnings } from "@gopipes/test-support/warnings";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { KeyedFilePipe } from "../src/index.js";
import { DAY, type Entry, NOON, start } from "./keyed.js";
import { contents, put } from "./scratch.js";

async function filesFor(template: string, entries: (Entry | string)[], options = {}) {
  const dir = folder();
  const { pipe, write } = start(dir, template, options);
  await write(...entries);
  await pipe.close();
  expect(pipe.stats()).toMatchObject({ processed: entries.length, overflowed: 0 });
  return { dir, files: contents(dir), keys: pipe.stats().keys };
}

test.for<[unknown, string]>([
  ["web-1.Example.com", "web-1.Example.com"],
  ["192.0.2.7", "192.0.2.7"],
  ["my_app", "my_app"],
  ["console", "console"],
  [42, "42"],
  ["::1", "%3A%3A1"],
  ["..", "%2E%2E"],
  [".", "%2E"],
  ["../a", "%2E.%2Fa"],
  ["a\\b\0\n", "a%5Cb%00%0A"],
  ["-rf", "%2Drf"],
  ["%2F", "%252F"],
  ["é😀\ud800", "%C3%A9%F0%9F%98%80%uD800"],
  ["NUL", "%4EUL"],
  ["com1.txt", "%63om1.txt"],
  ["a.20250102T030405.678Z.gz", "a.20250102T030405.678%5A.gz"],
  ["@none", "%40none"],
  ["", "@empty"],
  [undefined, "@none"],
  [{ toString: () => "x" }, "@none"],
])("the key %j has the file %s", async ([host, name]) => {
  expect((await filesFor("{host}", [{ host, text: "line" }])).files).toEqual({ [name]: "line\n" });
});

test("only an item's own properties count", async () => {
  const heir = Object.assign(Object.create({ host: "inherited" }) as Entry, { text: "line" });
  expect((await filesFor("{host}", [heir])).files).toEqual({ "@none": "line\n" });
});

test("long keys that differ only at the end have different files, which can be rotated and compressed", async () => {
  const hosts = ["x", "€", "\ud800"].flatMap((unit) =>
    ["\ud801", "\ud802"].map((end) => unit.repeat(300) + end),
  );
  const entries = hosts.flatMap((host, n) => [1, 2].map(() => ({ host, text: `${n}` })));
  const said = recordWarnings();
  const { files } = await filesFor("{host}.jsonl", entries, { rotate: 1, compress: true });
  const names = Object.keys(files);
  expect([names.length, names.filter((name) => name.endsWith(".gz")).length, said]).toEqual([12, 6, []]);
});

test.for([
  "in/{host}/{app}",
  "in/{host}-{app}.log",
  "in/{date}/{host}.{app}",
  "in/{host}/{app}_{date}_{host}",
])(
  "with %s, any different keys get different files in the folder, and the next run knows them all",
  async (template) => {
    const piece = fc.constantFrom(
      ...Array.from("a.-_/\\\0%@~é\ud800Z"),
      "..",
      "con",
      "%2E",
      "678Z",
      "x".repeat(110),
    );
    const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
    const keys = fc.uniqueArray(fc.tuple(text, text), {
      selector: (key) => JSON.stringify(key),
      minLength: 30,
      maxLength: 40,
    });
    const check = async (pairs: [string, string][]) => {
      const entries = pairs.map(([host, app], n) => ({ host, app, text: `${n}` }));
      const { dir, files } = await filesFor(template, entries);
      expect(Object.values(files).sort()).toEqual(entries.map((entry) => `${entry.text}\n`).sort());
      expect(Object.keys(files).filter((name) => !/^in(\/[\w%@][\w%@~.-]{0,228}){1,2}$/.test(name))).toEqual(
        [],
      );
      const { pipe, write } = start(dir, template, { maxKeys: 1 });
      await write(...entries);
      await pipe.close();
      expect(pipe.stats()).toMatchObject({ keys: pairs.length, overflowed: 0 });
    };
    await fc.assert(fc.asyncProperty(keys, check), { seed: 5, numRuns: 6 });
  },
);

test("the mark between two fields is escaped in the second alone", async () => {
  const { files } = await filesFor("{host}-{app}", [
    { host: "a-b", app: "c" },
    { host: "a", app: "b-c" },
  ]);
  expect(files).toEqual({ "a-b-c": "a-b\n", "a-b%2Dc": "a\n" });
});

test("{date} is that of the item's time, or today's where that is missing or cannot be", async () => {
  const times = [NOON - DAY, undefined, NaN, -1, NOON + 2 * DAY];
  const { files } = await filesFor(
    "{date}",
    times.map((at, n) => ({ text: `${n}`, ...(at !== undefined && { at }) })),
  );
  expect(files).toEqual({ "2025-01-01": "0\n", "2025-01-02": "1\n2\n3\n4\n" });
});

test.for([
  ["logs/all", "with a placeholder"],
  ["logs/{host", "between each { and its }"],
  ["logs/{}", "between each { and its }"],
  ["logs/{{host}}", "between each { and its }"],
  ["logs/{host}/", "ends in a file's name"],
  ["logs/{host}/../x", "ends in a file's name"],
  ["logs/{host}{app}", "a mark such as _ or -"],
  ["logs/{host}Z", "as a rotated file's does"],
  [`logs/{host}${"x".repeat(200)}`, "leave room"],
])("the template %s is refused", ([template, cause]) => {
  expect(() => KeyedFilePipe.fieldsOf(template!)).toThrow(cause);
});

test("fieldsOf names each field once", () => {
  expect(KeyedFilePipe.fieldsOf("{host}/{date}/{tags.env}_{host}")).toEqual(["host", "tags.env"]);
});

describe("the bound on keys", () => {
  test("sends new keys to one file, says so once, and holds as days pass and across a restart", async () => {
    const [dir, said] = [folder(), recordWarnings()];
    const first = start(dir, "{date}/{host}", { maxKeys: 2 });
    await first.write("a", "b", "c", "d", "a");
    await first.clock.advance(DAY / 2);
    await first.write("e", "b");
    await first.pipe.close();
    expect(first.pipe.stats()).toMatchObject({ keys: 2, overflowed: 3, processed: 7, dropped: 0 });
    expect(said).toEqual([
      `the bound of 2 keys is reached; the lines of any more go to "${dir}/2025-01-02/@overflow"`,
    ]);

    const second = start(dir, "{date}/{host}", { maxKeys: 2 }, NOON + 9 * DAY);
    await second.write("f", "a");
    await second.pipe.close();
    expect(contents(dir)).toEqual({
      "2025-01-02/a": "a\na\n",
      "2025-01-02/b": "b\n",
      "2025-01-02/@overflow": "c\nd\n",
      "2025-01-03/@overflow": "e\n",
      "2025-01-03/b": "b\n",
      "2025-01-11/@overflow": "f\n",
      "2025-01-11/a": "a\n",
    });
  });

  test("also bounds the files that old dates can make", async () => {
    const [dir, said] = [folder(), recordWarnings()];
    const { pipe, write } = start(dir, "{host}/{date}", { maxKeys: 2 });
    await write(...[10, 11, 12, 13, 10, 1, 0].map((days) => ({ host: "a", at: NOON - days * DAY })));
    await pipe.close();
    expect([Object.keys(contents(dir)).length, pipe.stats().overflowed, said.length]).toEqual([5, 2, 1]);
  });

  test("has room again once keys' folders are deleted and the pipe is reopened", async () => {
    const dir = folder();
    recordWarnings();
    const { pipe, write } = start(dir, "{host}/log", { maxKeys: 2 });
    await write("a", "b", "c");
    fs.rmSync(join(dir, "b"), { recursive: true });
    pipe.reopen();
    await write("c", "b", "a");
    await pipe.close();
    expect(contents(dir)).toEqual({ "a/log": "a\na\n", "c/log": "c\n", "@overflow/log": "c\nb\n" });
  });
});

describe("lines go to the overflow file", () => {
  test("where a link, a folder or a file is in the way", async () => {
    const said = recordWarnings();
    const dir = put(folder(), {
      "out/log": "theirs",
      "in/file": "",
      "in/folder/log/x": "",
      "in/link/x": "",
    });
    fs.symlinkSync("../out", join(dir, "in/away"));
    fs.symlinkSync("../../out/log", join(dir, "in/link/log"));
    const before = contents(dir);
    const { pipe, write } = start(dir, "in/{host}/log");
    await write("away", "link", "file", "folder", "good");
    await pipe.close();
    const added = { "in/@overflow/log": "away\nlink\nfile\nfolder\n", "in/good/log": "good\n" };
    expect([contents(dir), pipe.stats().overflowed]).toEqual([{ ...before, ...added }, 4]);
    expect(said).toEqual([expect.stringContaining('"away" is a symbolic link; its lines')]);
  });

  test("where a link takes the place of a folder that is in use", async () => {
    const dir = put(folder(), { "out/other": "" });
    recordWarnings();
    const { pipe, write } = start(dir, "in/{host}/log");
    await write("a");
    fs.rmSync(join(dir, "in/a"), { recursive: true });
    fs.symlinkSync("../out", join(dir, "in/a"));
    await write({ host: "a", text: "second" });
    await pipe.close();
    expect(contents(dir)).toEqual({ "out/other": "", "in/@overflow/log": "second\n" });
  });

  test("where a path is excluded, and nothing there is rotated or deleted", async () => {
    const theirs = {
      "in/all/log": "x",
      "in/all/log.19990101T000000.000Z": "x",
      "in/all/log.19990102T000000.000Z": "x",
    };
    const dir = put(folder(), theirs);
    recordWarnings();
    fs.symlinkSync("in", join(dir, "alias"));
    const exclude = [join(dir, "alias/all/log"), join(dir, "alias/unmade")];
    const { clock, pipe, write } = start(dir, "in/{host}/log", { exclude, rotateEvery: 60_000, keep: 1 });
    await write("all", "unmade");
    await clock.advance(60_000);
    await pipe.close();
    expect(contents(dir)).toEqual({ ...theirs, "in/@overflow/log.20250102T120100.000Z": "all\nunmade\n" });
  });
});
