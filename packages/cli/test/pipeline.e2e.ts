import { once } from "node:events";
import { get } from "node:http";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import { expect, test } from "vitest";
import { gopipes, ingest, moduleOf, parseLines, tempPath } from "./command.js";

test("a user's stage changes, filters and fails events, and is counted and monitored", async () => {
  const module = moduleOf(`export default (prev) =>
    ConverterPipe.newWithPipeline(prev, async ({ message }) => {
      if (message === "bad") throw new Error("no\\u001b[2J");
      return message === "skip" ? SKIP : { loud: message.toUpperCase() };
    }, { name: "shout" });`);
  const service = await ingest(["--pipeline", module, "--metrics", "127.0.0.1:0"]);
  const [, url] = /^listening on .*\nmetrics on (http:\/\/127\.0\.0\.1:\d+)\n/.exec(
    await service.said("metrics"),
  )!;
  await service.send("one", "skip", "bad", "two");
  const get = async (path: string) => (await fetch(url + path)).text();
  await until(async () =>
    expect(await get("/metrics")).toContain('gopipes_processed_total{stage="write"} 2\n'),
  );
  expect(await get("/metrics")).toContain('gopipes_dropped_total{stage="shout",reason="filtered"} 1\n');
  expect(await get("/healthz")).toBe("running\n");
  const { code, stdout, stderr } = await service.stop();
  expect([code, parseLines(stdout)]).toEqual([0, [{ loud: "ONE" }, { loud: "TWO" }]]);
  expect(summaryOf(stderr).droppedBy).toEqual({ filtered: 1, error: 1 });
  expect(stderr).not.toContain("\u001b");
});

test("lines written straight from the datagrams are those of the event objects that a user's stages get", async () => {
  const datagrams = [
    '<29>1 2025-09-08T10:20:30.5+02:00 nas smbd 31 ID [a@1 x="1" x="2"] "Zoë"\u202e is up',
    "wait:8:9.50|ms|#a:b\nheat:-1|g",
    '{"b": 1.0, "2": 9007199254740993}',
    '{"2":9007199254740993,"b":1}',
    "\u0001".repeat(60_000),
  ];
  const linesWith = async (flags: string[]) => {
    const service = await ingest(["--dedupe", "1m", ...flags]);
    await service.send(...datagrams);
    const { stdout, stderr } = await service.stop();
    expect(summaryOf(stderr)).toMatchObject({ written: 5, droppedBy: { duplicate: 1 } });
    return stdout.replace(/^.*?"format"/gm, "");
  };
  expect(await linesWith([])).toBe(
    await linesWith(["--pipeline", moduleOf("export default (prev) => prev")]),
  );
});

test.each([
  ["gives prev back", "(prev) => prev"],
  [
    "only borrows prev's channel",
    "(prev) => ConverterPipe.newWithChannel(prev.pipelineChan, (event) => event)",
  ],
  [
    "is written by hand",
    `(prev) => {
      const pipelineChan = new Channel();
      (async () => {
        for await (const event of prev.pipelineChan) await pipelineChan.send(event);
      })().finally(() => pipelineChan.close());
      return { pipelineChan, close: () => prev.close() };
    }`,
  ],
])("a pipeline that %s is drained too", async (_, build) => {
  const service = await ingest(["--pipeline", moduleOf(`export default ${build}`), "--rate", "20"]);
  await service.send("1st", "2nd", "3rd", "4th", "5th", "6th");
  const { code, stdout, stderr } = await service.stop();
  expect([code, parseLines(stdout).length]).toEqual([0, 6]);
  expect(summaryOf(stderr)).toMatchObject({ received: 6, written: 6 });
});

test("events that a pipeline leaves in prev's channel are undelivered", async () => {
  const module = moduleOf("export default () => ConverterPipe.new((event) => event)");
  const service = await ingest(["--pipeline", module, "--shutdown-timeout", "500ms"]);
  await service.send("1st", "2nd");
  const { code, stderr } = await service.stop();
  expect([code, stderr]).toEqual([1, expect.stringContaining("passed with 2 undelivered")]);
});

test("a stage that fails stops the service with its cause", async () => {
  const module = moduleOf(`export default (prev) =>
    ConverterPipe.newWithPipeline(prev, () => { throw new Error("the database is gone"); }, { onError: "fail" });`);
  const service = await ingest(["--pipeline", module]);
  await service.send("any");
  const { code, stderr } = await service.ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*the database is gone$/m)]);
});

test.each([
  [undefined, "there is no such file"],
  ["export default {", "cannot load the pipeline"],
  ["export const stages = 1", "its default export must be a function"],
  ["export default () => {}", "must return its last pipe"],
])("the module %j is refused in one line", async (code, cause) => {
  const module = code === undefined ? tempPath("missing.mjs") : moduleOf(code);
  const ended = await gopipes(["ingest", "--listen", "127.0.0.1:0", "--pipeline", module]).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: .*\n$/) });
  expect(ended.stderr).toContain(cause);
});

test("a monitor's port that is in use is told in one line", async () => {
  const [, taken] = /http:\/\/(.*)/.exec(await (await ingest(["--metrics", "127.0.0.1:0"])).said("metrics"))!;
  const { code, stderr } = await gopipes(["ingest", "--listen", "127.0.0.1:0", "--metrics", taken!]).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*the port is in use.*\n$/)]);
});

test("the monitor answers to a name that --metrics-host gives, and to no other", async () => {
  const service = await ingest([
    "--metrics",
    "127.0.0.1:0",
    "--metrics-host",
    "a.test",
    "--metrics-host",
    "b.test",
  ]);
  const [, url] = /^metrics on (\S+)$/m.exec(await service.said("metrics on"))!;
  const statuses: number[] = [];
  for (const host of ["a.test", "b.test:80", "c.test"]) {
    const [reply] = await once(get(`${url}/healthz`, { headers: { host } }), "response");
    statuses.push(reply.resume().statusCode);
  }
  expect(statuses).toEqual([200, 200, 403]);
});
