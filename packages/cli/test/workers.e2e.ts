import { closeSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Report } from "@gopipes/core";
import { installed } from "@gopipes/test-support/installed";
import { hasDevFull } from "@gopipes/test-support/machine";
import { sharedServer } from "@gopipes/test-support/nats";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import {
  client,
  eventsIn,
  gopipes,
  ingest,
  messagesOf,
  moduleOf,
  numbered,
  parseLines,
  tempPath,
  stalledPipe,
} from "./command.js";
import { linesOf, sendReliably } from "./reliable.js";
import { spoolWith } from "./spools.js";
import { linesWith, reportIn, stageOf, withWorkers } from "./workers.js";

const onLinux = test.runIf(process.platform === "linux");
const metricsOf = async (service: Awaited<ReturnType<typeof ingest>>) => {
  const [, url] = /^metrics on (\S+)$/m.exec(await service.said("metrics on"))!;
  return async () => (await fetch(`${url}/metrics`)).text();
};

onLinux("three workers give the lines, rejects, messages, metrics and report of one", async () => {
  const mine = stageOf(
    `if (event.data.n === 3) throw new Error("three"); return event.data.n === 4 ? SKIP : event;`,
  );
  const outcomeWith = async (workers: string) => {
    const [report, rejects] = [tempPath("report"), tempPath("rejects")];
    const flags = ["--format", "json", "--dedupe", "1h", "--sender-rate", "1000", "--rejects", rejects];
    const service = await ingest([
      ...flags,
      ...mine,
      "--workers",
      workers,
      "--report",
      report,
      "--metrics",
      "127.0.0.1:0",
    ]);
    for (let host = 1; host <= 8; host++) {
      // A repeat from another port of the host must reach the same worker.
      for (const _ of [1, 2]) {
        const send = await client(service.port, `127.0.0.${host}`);
        await send("not JSON", '{"n":1}\n{"n":"é😀\\u001b"}', '{"n":3}', '{"n":4}', '{"n":9007199254740993}');
      }
    }
    await service.printed(24);
    const metrics = await metricsOf(service);
    const counts = await until(async () => {
      const text = await metrics();
      expect(text).toContain('gopipes_dropped_total{stage="dedupe",reason="duplicate"} 40\n');
      expect(text).toContain('gopipes_processed_total{stage="rejects"} 16\n');
      return text.match(/^gopipes_(received|processed|sent|dropped)_total.*/gm);
    });
    const { code, stdout, stderr } = await service.stop();
    const plain = (text: string) =>
      text
        .replace(/"receivedAt":".*?"|:\d{4,5}\b|-P \d+|go to ".*"/g, "")
        .split("\n")
        .sort();
    const said = plain(stderr.replace(/127\.0\.0\.\d/g, "HOST"));
    return {
      code,
      counts,
      said,
      lines: plain(stdout),
      rejects: plain(readFileSync(rejects, "utf8")),
      // A limiter forgets a host as time passes.
      report: JSON.stringify(reportIn(report), (name, value) => (name === "keys" ? undefined : value)),
    };
  };
  const one = await outcomeWith("1");
  expect(one.said).toContainEqual(
    expect.stringContaining("received 96 (datagrams 80) = written 24 + dropped 72"),
  );
  expect(await outcomeWith("3")).toEqual(one);
});

test("one socket uses every worker, and its lines keep their order through slow and expanding stages", async () => {
  const module = moduleOf(`import { threadId } from "node:worker_threads";
    export default (prev) => FlatMapPipe.newWithPipeline(prev, function* ({ message }) {
      const n = Number(message.slice(2));
      for (let part = 0; part < 3; part++) {
        for (const end = performance.now() + (n % 50 === 0 ? 5 : 0); performance.now() < end; );
        yield { n: 3 * n + part, threadId, padding: "x".repeat(n === 77 ? 1_500_000 : 0) };
      }
    });`);
  const out = tempPath("out");
  const service = await withWorkers(["--pipeline", module, "--out", out, "--rotate", "2MB"]);
  for (let from = 0; from < 600; from += 100) await service.send(...numbered(100, from));
  const { code, stderr } = await service.stop();
  const rotated = readdirSync(dirname(out)).sort().slice(1);
  const events = [...rotated, "out"].flatMap((name) => eventsIn(join(dirname(out), name)));
  expect([code, rotated.length, summaryOf(stderr).written]).toEqual([0, 2, 1800]);
  expect(events.map(({ n }) => n)).toEqual([...Array(1800).keys()]);
  expect(new Set(events.map(({ threadId }) => threadId)).size).toBe(2);
});

test("a pipeline that keeps its items holds nothing up, and is flushed at the end", async () => {
  const module = moduleOf("export default (prev) => Stream.from(prev).batch(100_000);");
  const service = await withWorkers(["--pipeline", module, "--metrics", "127.0.0.1:0"]);
  const metrics = await metricsOf(service);
  await service.send(...numbered(200));
  await until(async () => expect(await metrics()).toContain('gopipes_processed_total{stage="decode"} 200\n'));
  const { code, stdout } = await service.stop();
  expect([code, parseLines(stdout).length, parseLines(stdout).flat().length]).toEqual([0, 2, 200]);
});

onLinux("a stalled output holds the workers back, however much they would make, and is named", async () => {
  const module = moduleOf(`export default (prev) => FlatMapPipe.newWithPipeline(prev, function* () {
    for (;;) yield "x".repeat(1000);
  }, { name: "endless" });`);
  const [{ writer }, report] = [stalledPipe(), tempPath("report")];
  const flags = ["--pipeline", module, "--shutdown-timeout", "500ms", "--report", report];
  const service = await withWorkers(flags, { stdio: ["ignore", writer, "pipe"] });
  closeSync(writer);
  await service.send(...numbered(100));
  const { code, stderr } = await service.stop();
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('the stage "write" was waiting for its reader'),
  ]);
  // About 2,100 lines fill 2 MiB, of which each worker, and each of its three stages, can hold one lot.
  expect(summaryOf(stderr).received).toBeLessThan(12_000);
  expect(reportIn(report).stages[0]?.droppedBy.aborted).toBeGreaterThan(80);
});

test("a side branch is counted, and named at the deadline", async () => {
  const module = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev);
    const never = () => new Promise(() => {});
    ConsumePipe.newWithPipeline(copies.branch({ size: 100, onDrop() {} }), never, { name: "side", onDrop() {} });
    return copies.branch();
  }`);
  const service = await withWorkers(["--pipeline", module, "--shutdown-timeout", "200ms"]);
  await service.send(...numbered(50));
  await service.printed(50);
  const { code, stderr } = await service.stop();
  expect(stderr).toContain('passed with 50 undelivered, while the stage "side" was at work');
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining("\nin side branches: dropped 50 (aborted 50)\n"),
  ]);
});

test("a side branch of the workers' first stage has its rows, and lets a closed output end the command", async () => {
  const module = moduleOf(`export default (prev) => {
    const copies = BroadcastPipe.newWithPipeline(prev, { name: "copies" });
    ConsumePipe.newWithPipeline(copies.branch({ name: "aside" }), () => {}, { name: "side" });
    return copies.branch({ name: "on" });
  }`);
  const [spool, report] = [await spoolWith([]), tempPath("report")];
  const flags = ["--spool", spool, "--pipeline", module, "--report", report, "--shutdown-timeout", "1h"];
  const service = await withWorkers(flags);
  service.child.stdout!.destroy();
  await service.send("one");
  expect((await service.ended).code).toBe(0);
  const { stages }: Report = JSON.parse(readFileSync(report, "utf8"));
  expect(stages.map(({ name, received }) => `${name} ${received}`).join(", ")).toBe(
    "receive 1, decode 1, spool 1, copies 1, on 1, format 1, write 1, aside 1, side 1",
  );
});

test("lines larger than a worker's reply buffer come whole, between small ones", async () => {
  // Each control character takes six bytes. On macOS, a datagram holds little more than 9,000.
  const most = process.platform === "linux" ? 65_000 : 9000;
  const large = ["\u0001".repeat(most), 'é"'.repeat(most / 4), "x".repeat(most)];
  const messages = [...large, ...large].flatMap((message, n) => [`n ${n}`, message]);
  const service = await withWorkers();
  for (const [at, message] of messages.entries()) {
    await service.send(message);
    await service.printed(at + 1);
  }
  expect(messagesOf((await service.stop()).stdout)).toEqual(messages);
});

test("workers start with the main thread's V8 settings", async () => {
  // The tag is a hash of V8's version and flags.
  const module = moduleOf(`import { cachedDataVersionTag } from "node:v8";
    const tag = cachedDataVersionTag();
    export default (prev) => ConverterPipe.newWithPipeline(prev, () => tag);`);
  const tagWith = async (...flags: string[]) => {
    const service = await ingest(["--pipeline", module, ...flags]);
    await service.send("one");
    return (await service.stop()).stdout;
  };
  const [plain, deduping, inWorker] = await Promise.all([
    tagWith(),
    tagWith("--dedupe", "1s"),
    tagWith("--dedupe", "1s", "--workers", "2"),
  ]);
  expect(deduping).not.toBe(plain);
  expect(inWorker).toBe(deduping);
});

test("one worker starts no thread", async () => {
  const service = await ingest(["--workers", "1", ...stageOf("return threadId")]);
  await service.send("one");
  expect((await service.stop()).stdout).toBe("0\n");
});

describe("with receipts", () => {
  test("a line is acked once it is written, kept as a reject, or dropped by a stage", async () => {
    const [out, rejects] = [tempPath("out"), tempPath("rejects")];
    const mine = stageOf(
      "if (event.data.n === 0) throw new Error('no'); return event.data.n % 2 ? event : SKIP",
    );
    const service = await withWorkers([
      "--reliable",
      "--format",
      "json",
      "--out",
      out,
      "--rejects",
      rejects,
      ...mine,
    ]);
    const lines = Array.from({ length: 3000 }, (_, n) => (n % 10 === 2 ? "not JSON" : `{"n":${n}}`));
    expect((await sendReliably(service.port, lines).ended).code).toBe(0);
    await service.stop("SIGKILL");
    expect([eventsIn(out).length, eventsIn(rejects).length]).toEqual([1500, 300]);
  });

  test("one host uses every worker under --sender-rate, which the main thread keeps", async () => {
    const service = await withWorkers([
      "--reliable",
      "--sender-rate",
      "100000",
      ...stageOf("return threadId"),
    ]);
    expect((await sendReliably(service.port, linesOf(200)).ended).code).toBe(0);
    expect(new Set(parseLines((await service.stop()).stdout)).size).toBe(2);
  });

  test.runIf(hasDevFull).each(["--out", "--rejects"])(
    "nothing is acked that %s cannot hold",
    async (flag) => {
      const service = await withWorkers(["--reliable", "--format", "json", flag, "/dev/full"]);
      const sender = sendReliably(service.port, [flag === "--out" ? "{}" : "not JSON"]);
      const { code, stderr } = await service.ended;
      expect([code, linesWith(stderr, "error:")]).toEqual([1, [expect.stringContaining("/dev/full")]]);
      expect(await sender.stop()).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("1 line not acked"),
      });
    },
  );

  test("a stop leaves the rest in the spool in good time, and the next run repeats nothing", async () => {
    const events = linesOf(400).map((message) => ({ message, id: 2n ** 60n }));
    const flags = ["--spool", await spoolWith(events), "--shutdown-timeout", "2s"];
    const first = await withWorkers([...flags, "--rate", "100", ...stageOf("return event")]);
    const { code, stdout, stderr } = await first.stop();
    expect([code, stderr]).toEqual([0, expect.stringMatching(/dropped 0; left for the next run [1-9]/)]);
    expect(stdout).toContain('"id":1152921504606846976}');

    const second = await withWorkers([...flags, "--pipeline", moduleOf("export default (prev) => prev")]);
    await second.printed(400 - parseLines(stdout).length);
    const rest = await second.stop();
    expect([rest.code, rest.stderr]).toEqual([0, expect.stringContaining("left for the next run 0")]);
    expect(messagesOf(stdout + rest.stdout)).toEqual(linesOf(400));
  });

  describe.runIf(installed("nats-server"))("and a NATS server", () => {
    const nats = sharedServer();

    test("each line is a message, and one that is too large goes to --rejects", async () => {
      const rejects = tempPath("rejects");
      const mine = stageOf("return event.message === 'large' ? 'x'.repeat(2_000_000) : event.message");
      const service = await withWorkers(["--reliable", "--nats", nats.url, "--rejects", rejects, ...mine]);
      expect((await sendReliably(service.port, ["one", "large", "two"]).ended).code).toBe(0);
      expect((await nats.stored("gopipes.events")).sort()).toEqual(['"one"', '"two"']);
      expect(eventsIn(rejects)[0].message).toHaveLength(2_000_002);
      expect(summaryOf((await service.stop()).stderr)).toMatchObject({
        written: 2,
        droppedBy: { "too-large": 1 },
      });
    });
  });
});

describe("on a bad day", () => {
  test.each([
    ["export default {", "cannot load the pipeline"],
    ["await new Promise(() => {});", "a promise that nothing can settle"],
    ["process.exit(3)", "died: it called process.exit(3)"],
    [
      `import { threadId } from "node:worker_threads";
       export default (prev) => threadId % 2 ? prev : ConverterPipe.newWithPipeline(prev, String);`,
      "must build the same stages in each worker",
    ],
  ])("the module %j is refused in one line", async (code, cause) => {
    const ended = await gopipes([
      "ingest",
      "--listen",
      "127.0.0.1:0",
      "--workers",
      "2",
      "--pipeline",
      moduleOf(code),
    ]).ended;
    expect(ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: .*\n$/) });
    expect(ended.stderr).toContain(cause);
  });

  test.each([
    ["calls process.exit", "process.exit(0)", /^error: worker \d died: it called process.exit\(0\)$/],
    [
      "runs out of memory",
      "for (const all = []; ; ) all.push(Array(1000).fill(1))",
      /^error: worker \d died: it ran out of memory/,
    ],
  ])("when a worker %s, the other drains, and what it held is undelivered", async (_, death, line) => {
    const report = tempPath("report");
    const mine = stageOf(`if (event.message === "n 20") ${death}; return event;`);
    const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=40" };
    const service = await withWorkers([...mine, "--report", report], { env });
    await service.send(...numbered(200));
    const { code, stdout, stderr } = await service.ended;
    expect([code, linesWith(stderr, "error:")]).toEqual([1, [expect.stringMatching(line)]]);
    const written = messagesOf(stdout);
    expect(written).toEqual(numbered(200).filter((message) => written.includes(message)));
    expect(written.length).toBeGreaterThan(50);
    const aborted = 200 - written.length;
    expect(summaryOf(stderr)).toMatchObject({
      received: 200,
      written: written.length,
      droppedBy: { aborted },
    });
    expect(reportIn(report).undelivered).toBe(aborted);
  });

  test("when all have died, the command ends at once", async () => {
    const service = await withWorkers([...stageOf("process.exit(1)"), "--shutdown-timeout", "1h"]);
    await service.send(...numbered(100));
    const { code, stderr } = await service.ended;
    expect([code, linesWith(stderr, "died").length]).toEqual([1, 2]);
    expect(summaryOf(stderr)).toMatchObject({ received: 100, droppedBy: { aborted: 100 } });
  });

  test.each([
    ["kills its worker", "process.exit(1)", "died"],
    ["fails a stage", "throw new Error('poison')", 'poison; the stage "mine" failed'],
  ])("an event that %s stays in the spool, and is not tried on another", async (_, fault, cause) => {
    const spool = await spoolWith(numbered(100).map((message) => ({ message })));
    const mine = stageOf(
      `if (event.message === "n 20") ${fault}; return event;`,
      'onError: "fail", onDrop() {}',
    );
    const { code, stdout, stderr } = await (await withWorkers(["--spool", spool, ...mine])).ended;
    expect([code, linesWith(stderr, "error:")]).toEqual([1, [expect.stringContaining(cause)]]);
    const left = messagesOf((await gopipes(["spool", "export", spool]).ended).stdout);
    expect(left).toContain("n 20");
    expect(new Set([...messagesOf(stdout), ...left])).toEqual(new Set(numbered(100)));
  });

  test("an error that nothing catches, in each worker, is told once, and nothing is lost", async () => {
    const service = await withWorkers(
      stageOf("setTimeout(() => { throw new Error('stray'); }, 200); return event;"),
    );
    await service.send(...numbered(20));
    const { code, stdout, stderr } = await service.ended;
    expect([code, messagesOf(stdout)]).toEqual([1, numbered(20)]);
    expect(linesWith(stderr, "error:")).toEqual([expect.stringContaining("nothing caught it: stray")]);
  });

  test.each([
    ["the deadline", "100ms", "passed with"],
    ["a second signal", "1h", "a second signal came"],
  ])("a worker in an endless loop does not outlast %s", async (cause, timeout, line) => {
    const looping = tempPath("looping");
    writeFileSync(looping, "");
    const loop = `process.getBuiltinModule("fs").writeFileSync(${JSON.stringify(looping)}, "yes"); for (;;);`;
    const mine = stageOf(`if (event.message === "n 0") { ${loop} } return event;`);
    const service = await withWorkers([...mine, "--shutdown-timeout", timeout]);
    await service.send(...numbered(10));
    await until(() => expect(readFileSync(looping, "utf8")).toBe("yes"));
    service.child.kill("SIGTERM");
    await service.said("stopping");
    if (cause === "a second signal") service.child.kill("SIGINT");
    const { code, stderr } = await service.ended;
    expect(stderr).toContain("worker 1 does not stop, and is ended");
    expect([code, stderr, summaryOf(stderr).received]).toEqual([1, expect.stringContaining(line), 10]);
  });
});
