import { hasDevFull } from "@gopipes/test-support/machine";
import { summaryOf } from "@gopipes/test-support/summary";
import { expect, test } from "vitest";
import { eventsIn, gopipes, ingest, parseLines, tempPath } from "./command.js";

test("what is not in the format goes to --rejects with its cause, and the rest of its datagram is kept", async () => {
  const rejects = tempPath("rejects");
  const service = await ingest(["--format", "statsd", "--rejects", rejects]);
  await service.send("a:1|c\nb:1|x\nc:2|g", "hello");
  const { code, stdout, stderr } = await service.stop();
  expect(parseLines(stdout).map(({ name }) => name)).toEqual(["a", "c"]);
  expect(eventsIn(rejects)).toMatchObject([
    { message: "b:1|x", rejected: "the type is not c, g, ms, h, d or s", source: expect.any(String) },
    { message: "hello", rejected: expect.any(String) },
  ]);
  expect([code, summaryOf(stderr).droppedBy]).toEqual([0, { rejected: 2 }]);
});

test("with no --rejects it is counted, and the first is explained", async () => {
  const service = await ingest(["--format", "json"]);
  await service.send("[".repeat(200) + "]".repeat(200), "{", '{"id":9007199254740993}');
  const { stdout, stderr } = await service.stop();
  expect(stdout).toMatch(/^.*"data":\{"id":9007199254740993\}\}\n$/);
  expect(stderr.match(/check is dropping.*/g)).toEqual([expect.stringMatching(/128.*--rejects FILE/)]);
  expect(summaryOf(stderr).droppedBy).toEqual({ rejected: 2 });
});

test("--format text parses nothing, and says that --rejects is idle", async () => {
  const service = await ingest(["--format", "text", "--rejects", tempPath("rejects")]);
  await service.send("a:1|c");
  const { stdout, stderr } = await service.stop();
  expect(parseLines(stdout)).toMatchObject([{ format: "text", message: "a:1|c" }]);
  expect(stderr).toContain("--format text rejects nothing");
});

test("the rejects never share the events' file", async () => {
  const out = tempPath("out");
  const { code, stderr } = await gopipes([
    "ingest",
    "--listen",
    "127.0.0.1:0",
    "--out",
    out,
    "--rejects",
    out,
  ]).ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining("the events go to that file")]);
});

test.runIf(hasDevFull())("a full disk under --rejects stops it, and the events are written", async () => {
  const service = await ingest(["--format", "json", "--rejects", "/dev/full"]);
  await service.send("1", "bad");
  const { code, stdout, stderr } = await service.ended;
  expect(stderr).toContain('error: cannot write to "/dev/full": no space left on device');
  expect([code, parseLines(stdout).length]).toEqual([1, 1]);
});
