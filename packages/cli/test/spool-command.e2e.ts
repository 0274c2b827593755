import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gopipes, ingest, messagesOf, tempPath } from "./command.js";
import { linesOf, sendReliably } from "./reliable.js";
import { spoolOf, spoolWith } from "./spools.js";

const filesOf = (dir: string) =>
  fs.readdirSync(dir).map((name) => [name, fs.readFileSync(join(dir, name), "latin1")]);
const both = (dir: string) =>
  Promise.all(["check", "export"].map((name) => gopipes(["spool", name, dir]).ended));

test("they give the count and the very lines that the next run writes, and change nothing", async () => {
  const dir = tempPath("spool");
  const first = await ingest(["--reliable", "--spool", dir, "--rate", "0.01", "--shutdown-timeout", "0"]);
  await sendReliably(first.port, ["first", "<34>Oct 11 22:14:15 h su: é", '{"n":12345678901234567890123}'])
    .ended;
  await first.printed(1);
  await first.stop();
  const before = filesOf(dir);
  const [check, exported] = await both(dir);
  expect(filesOf(dir)).toEqual(before);
  expect(check).toEqual({ code: 0, stdout: `the spool "${dir}" is sound, and holds 2 events\n`, stderr: "" });
  const { stdout } = await (await ingest(["--spool", dir])).stop();
  expect(exported).toEqual({ code: 0, stdout, stderr: "exported 2 events\n" });
});

test("of a damaged spool they give what can be read, and exit 1", async () => {
  const dir = await spoolOf(3000);
  fs.truncateSync(join(dir, "items.mdb"), 200_000);
  const before = filesOf(dir);
  const [check, exported] = await both(dir);
  const messages = messagesOf(exported!.stdout);
  expect(messages.length).toBeGreaterThan(1000);
  expect(messages).toEqual(linesOf(messages.length));
  const tally = `it held 3000 events, and ${messages.length} can be read`;
  expect(check).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(tally),
    stderr: expect.stringContaining("cut short"),
  });
  expect(exported).toMatchObject({ code: 1, stderr: expect.stringContaining(tally) });
  expect(filesOf(dir)).toEqual(before);
});

test("a program's values are exported whole", async () => {
  const dir = await spoolWith([{ m: new Map([[1n, new Set(["a"])]]), d: new Date(0) }, undefined]);
  expect((await gopipes(["spool", "export", dir]).ended).stdout).toBe(
    '{"m":[[1,["a"]]],"d":"1970-01-01T00:00:00.000Z"}\nnull\n',
  );
});

test("a folder that is missing is told in one line, and is not made", async () => {
  const dir = tempPath("no\nspool");
  const stderr = `error: cannot read the spool "${dir.replace("\n", "\\n")}": there is no such folder\n`;
  expect(await both(dir)).toEqual(Array(2).fill({ code: 1, stdout: "", stderr }));
  expect(fs.existsSync(dir)).toBe(false);
});

test("export ends quietly when its reader leaves", async () => {
  const { child, ended } = gopipes(["spool", "export", await spoolOf(10_000)]);
  await once(child.stdout!, "data");
  child.stdout!.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});
