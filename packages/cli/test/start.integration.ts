import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gopipes, ingest, tempPath } from "./command.js";

async function expectRefusal(args: string[], code: number, cause: string) {
  const ended = await gopipes(["ingest", "--listen", "127.0.0.1:0", ...args]).ended;
  expect(ended).toEqual({ code, stdout: "", stderr: expect.stringMatching(/^error: \P{Cc}+\n$/u) });
  expect(ended.stderr).toContain(cause);
}

test("bad usage exits 2", () => expectRefusal(["--quue", "1"], 2, "Did you mean --queue?"));

test("a file as --spool is told in one line", () => {
  const file = tempPath("file");
  writeFileSync(file, "");
  return expectRefusal(["--spool", file], 1, "it is not a folder");
});

test.runIf(process.platform === "linux")(
  "a receive buffer that is not granted is told in one line",
  async () => {
    const { code, stderr } = await (await ingest(["--recv-buffer", "2047MiB"])).stop();
    expect(stderr).toMatch(/^warning: receive asked for a receive buffer of 2146435072 bytes/m);
    expect([code, stderr.includes("--trace-warnings")]).toEqual([0, false]);
  },
);

test("a port in use is told in one line", async () => {
  const address = `127.0.0.1:${(await ingest()).port}`;
  await expectRefusal(["--listen", address], 1, "in use");
});

test.each(["--out", "--report"])("an unwritable %s is told in one line, at the start", (flag) =>
  expectRefusal([flag, tempPath("no\nsuch/file")], 1, "no such file or directory"),
);

test("the report never overwrites the events", async () => {
  const out = tempPath("out");
  writeFileSync(out, "kept\n");
  await expectRefusal(["--out", out, "--report", out], 1, "the events go to that file");
  expect(readFileSync(out, "utf8")).toBe("kept\n");
});

test("--version gives the package's version, and --help the flags", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  expect(await gopipes(["ingest", "--version"]).ended).toEqual({
    code: 0,
    stdout: `${version}\n`,
    stderr: "",
  });
  expect(await gopipes(["ingest", "--help"]).ended).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("--shutdown-timeout <time>"),
  });
});

test("with no command it shows the usage, and exits 2", async () => {
  expect(await gopipes([]).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Usage: gopipes"),
  });
});
