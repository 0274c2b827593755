import { once } from "node:events";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { hasDevFull } from "@gopipes/test-support/machine";
import { summaryOf } from "@gopipes/test-support/summary";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ingest, launch, parseLines, ready, ROOT, stalledPipe, tempPath } from "./command.js";

/** Escaped, these are more than a socket holds. */
async function fill(service: Awaited<ReturnType<typeof ingest>>) {
  for (let n = 0; n < 100; n++) await service.send("\u0001".repeat(1000));
}

test("with a stalled pipe it stops at the deadline, and has counted what is in the pipe", async () => {
  const { writer, drain } = stalledPipe();
  const service = await ingest(["--shutdown-timeout", "100ms"], { stdio: ["ignore", writer, "pipe"] });
  await service.send(...Array.from({ length: 150 }, () => "\u0001".repeat(100)));
  const { code, stderr } = await service.stop();
  const { written, droppedBy } = summaryOf(stderr);
  expect(stderr).toContain(
    `error: the shutdown timeout of 100 ms passed with ${droppedBy.aborted} undelivered`,
  );
  expect([code, parseLines(drain()).length]).toEqual([1, written]);
});

test("the monitor starts though the output is a pipe", async () => {
  // With the NODE_PATH that pnpm sets for the tests, Node would find its modules anyway.
  vi.stubEnv("NODE_PATH", undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const service = await ingest(["--metrics", "127.0.0.1:0"], {
    stdio: ["ignore", stalledPipe().writer, "pipe"],
  });
  expect(await service.stop()).toMatchObject({ code: 0, stderr: expect.stringContaining("metrics on") });
});

test("with a stalled socket it stops at the deadline", async () => {
  const service = await ingest(["--shutdown-timeout", "100ms"]);
  service.child.stdout!.pause();
  await fill(service);
  service.child.kill();
  expect(await once(service.child, "exit")).toEqual([1, null]);
  const { stdout, stderr } = await service.ended;
  expect(parseLines(stdout)).toHaveLength(summaryOf(stderr).written);
});

test.each(["SIGINT", "SIGTERM"] as const)("after SIGINT, a later %s aborts", async (signal) => {
  const service = await ingest(["--rate", "0.001", "--shutdown-timeout", "1h"]);
  await service.send("one", "two");
  await service.printed(1);
  service.child.kill("SIGINT");
  await service.said("stopping");
  await vi.waitUntil(() => !service.child.kill(signal), { interval: 100, timeout: 10_000 });
  const { code, stderr } = await service.ended;
  expect(stderr).toContain("error: a second signal came with 1 undelivered");
  expect(code).toBe(1);
});

test("a closed standard output ends it quietly", async () => {
  const service = await ingest();
  await once(service.child.stdout!.destroy(), "close");
  await service.send("unheard");
  const { code, stderr } = await service.ended;
  expect(stderr).toMatch(/^listening on .*\nsend it something.*\n$/);
  expect(code).toBe(0);
});

test.each([
  ["paced", ["--rate", "20"]],
  ["stalled", []],
])("so does one that is closed while a %s service drains", async (_, flags) => {
  const service = await ingest([...flags, "--shutdown-timeout", "1h"]);
  service.child.stdout!.pause();
  await fill(service);
  service.child.kill();
  await service.said("stopping");
  service.child.stdout!.destroy();
  const { code, stderr } = await service.ended;
  expect([code, stderr]).toEqual([0, expect.stringMatching(/\nstopping; a second signal aborts\n$/)]);
});

test.runIf(hasDevFull())("a full disk stops it with the cause, and exit code 1", async () => {
  const service = await ingest(["--out", "/dev/full"]);
  await service.send("lost");
  const { code, stderr } = await service.ended;
  expect(stderr).toContain('\nerror: cannot write to "/dev/full": no space left on device (ENOSPC)\n');
  expect([code, summaryOf(stderr).droppedBy]).toEqual([1, { aborted: 1 }]);
});

describe("under npm start", () => {
  test.each([
    ["SIGINT", "its process group"],
    ["SIGTERM", "npm alone"],
  ])("%s to %s drains it, with only events on standard output", async (signal, target) => {
    const report = tempPath("report.json");
    // --ignore-scripts leaves out the set-up, which would rebuild under the other tests.
    const npm = ["start", "--prefix", ROOT, "--ignore-scripts", "--"];
    const flags = ["--listen", "127.0.0.1:0", "--rate", "10", "--report", "report.json"];
    const service = await ready(launch("npm", [...npm, ...flags], { cwd: dirname(report), detached: true }));
    await service.send("1st", "2nd", "3rd", "4th");
    process.kill(target === "npm alone" ? service.child.pid! : -service.child.pid!, signal);
    const { code, stdout } = await service.ended;
    expect([code, parseLines(stdout).length]).toEqual([0, 4]);
    expect(JSON.parse(readFileSync(report, "utf8"))).toMatchObject({ undelivered: 0 });
  });
});
