// A --pipeline module that is slow, careless or stuck.
import { readFileSync, writeFileSync } from "node:fs";
import { until } from "@gopipes/test-support/until";
import { expect, onTestFinished, test, vi } from "vitest";
import { inBoundedTime } from "../src/start-limit.js";
import { gopipes, ingest, messagesOf, moduleOf, numbered, tempPath } from "./command.js";
import { spoolOf } from "./spools.js";

const WARNING = /^warning: the pipeline .* reads events outside a joined pipe/m;

const withSide = (work: string) =>
  moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    let seen = 0;
    ConsumePipe.newWithPipeline(copies.branch({ size: 100, onDrop() {} }), ${work}, { name: "side", onDrop() {} });
    return copies.branch();
  }`);

test("a side branch that is cut at the deadline is monitored, counted and named, and the exit code is 1", async () => {
  const report = tempPath("report.json");
  const module = withSide("() => (++seen > 2 ? new Promise(() => {}) : undefined)");
  const flags = ["--shutdown-timeout", "200ms", "--metrics", "127.0.0.1:0", "--report", report];
  const service = await ingest(["--pipeline", module, ...flags]);
  const [, url] = /^metrics on (\S+)$/m.exec(await service.said("metrics on"))!;
  await service.send(...numbered(50));
  await service.printed(50);
  expect(await (await fetch(`${url}/metrics`)).text()).toContain('gopipes_processed_total{stage="side"} 2\n');

  const { code, stderr } = await service.stop();
  expect(stderr).toContain('passed with 48 undelivered, while the stage "side" was at work');
  expect(stderr).toContain("\nin side branches: dropped 48 (aborted 48)\n");
  expect([code, JSON.parse(readFileSync(report, "utf8")).undelivered]).toEqual([1, 48]);
});

test.each([
  ["the deadline", "100ms"],
  ["a second signal", "1h"],
])("what any branch holds at %s stays in the spool", async (cause, timeout) => {
  const never = "() => new Promise(() => {})";
  const mainStuck = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    ConsumePipe.newWithPipeline(copies.branch(), () => console.error("seen"));
    return ConverterPipe.newWithPipeline(copies.branch({ size: 100 }), ${never});
  }`);
  for (const module of [mainStuck, withSide(`() => (console.error("seen"), new Promise(() => {}))`)]) {
    const service = await ingest([
      "--spool",
      await spoolOf(20),
      "--pipeline",
      module,
      "--shutdown-timeout",
      timeout,
    ]);
    await service.said("seen");
    service.child.kill("SIGTERM");
    await service.said("stopping");
    if (cause === "a second signal") service.child.kill("SIGINT");
    const { code, stderr } = await service.ended;
    expect([code, stderr]).toEqual([0, expect.stringContaining("left for the next run 20\n")]);
  }
});

test("a stop waits for a side branch that is behind", async () => {
  const service = await ingest([
    "--pipeline",
    withSide(
      "() => new Promise((resolve) => setTimeout(resolve, 10)).then(() => console.error('side', ++seen))",
    ),
  ]);
  await service.send(...numbered(30));
  const { code, stderr } = await service.stop();
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^side 30\n.*\nin side branches: dropped 0\n$/m)]);
});

test.each([
  [
    "prev",
    `(prev) => {
      const buffer = new Channel(1000);
      (async () => { for await (const event of prev) await buffer.send(event); })().finally(() => buffer.close());
      return { pipelineChan: buffer, close: () => prev.close() };
    }`,
  ],
  ["prev into a Stream", "(prev) => Stream.from((async function* () { yield* prev; })())"],
  [
    "a branch",
    `(prev) => {
      const copies = BroadcastPipe.newWithPipeline(prev);
      const side = copies.branch();
      (async () => { for await (const event of side) void event; })();
      return copies.branch();
    }`,
  ],
])("to read %s with for await gives a warning at the start, where events are acked", async (_, build) => {
  const service = await ingest(["--reliable", "--pipeline", moduleOf(`export default ${build}`)]);
  expect(await service.stop()).toMatchObject({ code: 0, stderr: expect.stringMatching(WARNING) });
});

test("joined pipes and streams give none", async () => {
  const module = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    void Stream.from(copies.branch()).batch(2).forEach(() => {});
    return Stream.from(copies.branch()).map((event) => event);
  }`);
  const { code, stderr } = await (await ingest(["--reliable", "--pipeline", module])).stop();
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
});

test.each([
  ["a promise was rejected", "void Promise.reject(new Error('stray'))"],
  ["an error was thrown", "setTimeout(() => { throw new Error('stray'); })"],
])("when %s and nothing catches it, the service drains, and names the cause", async (what, fault) => {
  const report = tempPath("report.json");
  const module = moduleOf(`export default (prev) => ConverterPipe.newWithPipeline(prev, (event) => {
    if (event.message === "n 1") ${fault};
    return event;
  });`);
  const service = await ingest(["--pipeline", module, "--rate", "20", "--report", report]);
  await service.send(...numbered(5));
  const { code, stdout, stderr } = await service.ended;
  expect([code, messagesOf(stdout)]).toEqual([1, numbered(5)]);
  expect(stderr).toMatch(new RegExp(`^error: ${what}, and nothing caught it: stray; .*stages.mjs:3`, "m"));
  expect(JSON.parse(readFileSync(report, "utf8"))).toMatchObject({ undelivered: 0 });
});

test("from such an error on, /healthz says that the service has failed", async () => {
  const module = moduleOf(`export default (prev) => ConverterPipe.newWithPipeline(prev, () => {
    setTimeout(() => { throw new Error("stray"); });
    return new Promise(() => {});
  });`);
  const service = await ingest([
    "--pipeline",
    module,
    "--shutdown-timeout",
    "1h",
    "--metrics",
    "127.0.0.1:0",
  ]);
  await service.send("one");
  const [, url] = /^metrics on (\S+)$/m.exec(await service.said("error: "))!;
  expect(await (await fetch(`${url}/healthz`)).text()).toBe("failed\n");
});

test("such an error is named when it keeps the module from loading", async () => {
  const module = moduleOf('await new Promise(() => setTimeout(() => { throw new Error("stray"); }));');
  expect(await gopipes(["ingest", "--listen", "127.0.0.1:0", "--pipeline", module]).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: .*nothing caught it: stray; .*\n$/),
  });
});

test("a module that handles such errors itself keeps the service running", async () => {
  const module = moduleOf(`process.on("uncaughtException", () => console.error("handled"));
    export default (prev) => (setTimeout(() => { throw new Error("stray"); }), prev);`);
  const service = await ingest(["--pipeline", module]);
  await service.said("handled");
  expect((await service.stop()).code).toBe(0);
});

test("an import that can never end is told in one line", async () => {
  const module = moduleOf("await new Promise(() => {});");
  expect(await gopipes(["ingest", "--listen", "127.0.0.1:0", "--pipeline", module]).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^error: cannot load the pipeline .*: it waits for a promise that nothing can settle.*\n$/,
    ),
  });
});

test("a start that goes on and on is told after five seconds, and given up after a minute", async () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, "write").mockImplementation(() => true);
  onTestFinished(() => {
    vi.useRealTimers();
    write.mockRestore();
  });
  const outcome = inBoundedTime("load it", new Promise(() => {})).catch((error: Error) => error.message);
  await vi.advanceTimersByTimeAsync(5000);
  expect(write.mock.calls).toEqual([["still waiting to load it\n"]]);
  await vi.advanceTimersByTimeAsync(55_000);
  expect(await outcome).toBe("it has not ended after 60 seconds; see what it awaits");
});

test("a stage that hangs after the source has ended does not end the process without a word", async () => {
  const module = moduleOf(
    "export default (prev) => Stream.from(prev).take(1).map(() => new Promise(() => {}));",
  );
  const service = await ingest(["--pipeline", module, "--shutdown-timeout", "100ms"]);
  await service.send("one");
  expect(await service.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("with 1 undelivered"),
  });
});

test("SIGHUP is heard before the command imports anything", async () => {
  const [hooks, register] = [tempPath("hooks.mjs"), tempPath("register.mjs")];
  const hook = `export function resolve(name, context, next) {
    if (context.parentURL?.endsWith("/main.js")) process.kill(process.pid, "SIGHUP");
    return next(name, context);
  }`;
  writeFileSync(hooks, hook);
  writeFileSync(
    register,
    `import { register } from "node:module"; register(${JSON.stringify(`file://${hooks}`)});`,
  );
  const options = { env: { ...process.env, NODE_OPTIONS: `--import=${register}` } };
  const service = await ingest(["--out", tempPath("out")], options);
  await service.said("reopened");
  expect((await service.stop()).code).toBe(0);

  const { child } = gopipes(["send", "--to", `127.0.0.1:${service.port}`], options);
  await until(() => expect(child.signalCode).toBe("SIGHUP"));
});
