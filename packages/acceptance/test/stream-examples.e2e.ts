import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { emptyFolder } from "./processes.js";

const run = (command: string, args: string[], input = "") =>
  spawnSync(command, args, { input, encoding: "utf8" });

const example = (args: string[], input?: string) =>
  run(process.execPath, [join(root, ".scripts/example.mjs"), ...args], input);

describe("md5-tree", () => {
  test.runIf(installed("md5sum"))("agrees with md5sum", () => {
    const dir = emptyFolder();
    const odd = [".hidden", "two words", "ü€", "line\nbreak", "back\\slash", "a/b/c/deep"];
    const paths = [...odd, ...Array.from({ length: 60 }, (_, i) => `d${i % 7}/f${i}`)].map((name) =>
      join(dir, name),
    );
    for (const [i, path] of paths.entries()) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, Buffer.alloc((i % 5) * 50_001, path));
    }
    symlinkSync(dir, join(dir, "loop"));
    const { status, stdout } = example(["md5-tree", dir]);
    expect(stdout.split("\n").sort()).toEqual(run("md5sum", paths).stdout.split("\n").sort());
    expect([status, stdout.split("\n").length]).toEqual([0, paths.length + 1]);
  });

  // Node cannot open a file whose name is not UTF-8 by that name, whoever runs it.
  test.runIf(process.platform === "linux")("stops at the first file that cannot be read", () => {
    const dir = emptyFolder();
    for (const name of ["a", "b", ...Array.from({ length: 50 }, (_, i) => `z${i}`)])
      writeFileSync(join(dir, name), "");
    writeFileSync(Buffer.concat([Buffer.from(join(dir, "c")), Buffer.of(0xff)]), "");
    const { status, stdout, stderr } = example(["md5-tree", dir]);
    expect(stdout.match(/\w+$/gm)).toEqual(["a", "b"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^md5-tree: ENOENT.*\n$/)]);
  });
});

describe.runIf(installed("grep"))("error-context agrees with grep -C3", () => {
  const log = (length: number, isError: (index: number) => boolean) =>
    Array.from({ length }, (_, i) => (isError(i) ? `%s an error at ${i}` : i % 11 ? `line ${i}` : "")).join(
      "\n",
    );
  const [dice] = fc.sample(fc.array(fc.nat(8), { minLength: 5000, maxLength: 5000 }), {
    seed: 3,
    numRuns: 1,
  });

  test.each([
    [
      "contexts that overlap, touch, and miss by one line",
      `${log(50, (i) => [5, 6, 9, 16, 24, 40].includes(i))}\n`,
    ],
    ["the first line, and a last one with no newline", log(20, (i) => i === 0 || i === 19)],
    ["no match", log(10, () => false)],
    ["an empty file", ""],
    ["5,000 random lines", log(5000, (i) => dice![i] === 4)],
  ])("on %s", (_, text) => {
    const path = join(emptyFolder(), "log");
    writeFileSync(path, text);
    const { stdout } = run("grep", ["-C3", "error", path]);
    expect(stdout === "").toBe(!text.includes("error"));
    expect(example(["error-context", path])).toMatchObject({ status: 0, stdout });
  });

  test.each(["\n", "\r\n"])("on standard input whose lines end in %j, but for that ending", (ending) => {
    const text = log(30, (i) => i % 13 === 1);
    expect(example(["error-context"], text.replaceAll("\n", ending)).stdout).toBe(
      run("grep", ["-C3", "error"], text).stdout,
    );
  });
});
