import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folder } from "@gopipes/test-support/folder";
import { installed } from "@gopipes/test-support/installed";
import { expect, test } from "vitest";
import { start } from "./child.js";
import { empty } from "./folders.js";
import { survivesKills } from "./kills.js";

test("nothing acked is lost to SIGKILL", async () => {
  await survivesKills(4);
});

test.runIf(installed("strace"))("items share a commit, which is synced before any is acked", async () => {
  const trace = join(folder(), "trace");
  const program = `
    const spool = SpoolPipe.newWithPipeline(Counter.from(1, 1000, (n) => {
      if (n === 1) print("acked");
      if (n === 1000) void spool.abort();
    }), dir);
    print("opened");`;
  const strace = ["strace", "-fy", "-o", trace, "-e", "trace=openat,fdatasync,write,writev,pwrite64,pwritev"];
  expect(await start(program, [folder()], strace).ended).toMatchObject({
    code: 0,
    stdout: "opened\nacked\n",
  });

  const calls = readFileSync(trace, "utf8");
  const syncing = /items\.mdb".*O_DSYNC.*= (\d+)/.exec(calls)?.[1];
  const steps = (from: string, to?: string) =>
    Array.from(
      calls
        .slice(calls.indexOf(from), to ? calls.indexOf(to) : undefined)
        .matchAll(/(\w+)\((\d+)<[^>]*items\.mdb>/g),
    )
      .map(([, call, fd]) => (call === "fdatasync" ? "sync" : fd === syncing ? "synced-root" : "pages"))
      .join(" ");
  expect(steps('"opened\\n"', '"acked\\n"')).toMatch(/^(pages )+sync synced-root$/);
  expect(steps('"opened\\n"').split("synced-root").length).toBeLessThan(100);
});

test.runIf(installed("prlimit"))(
  "a write that the disk refuses fails the pipe, and loses nothing acked",
  async () => {
    const dir = folder();
    const program = `
    let last = 0;
    const spool = SpoolPipe.newWithPipeline(Counter.from(1, Infinity, (n) => (last = n)), dir, { onDrop() {} });
    await spool.done.catch((error) => print(JSON.stringify([last, error.message])));`;
    const { code, stdout } = await start(program, [dir], ["prlimit", "--fsize=8000000"]).ended;
    const [last, message] = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(message).toContain(`cannot write to the spool "${dir}": `);
    expect(last).toBeGreaterThan(0);
    expect(await empty(dir)).toHaveLength(last);
  },
);
