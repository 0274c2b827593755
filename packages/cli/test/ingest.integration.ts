import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { hasSecondLoopback } from "@gopipes/test-support/machine";
import { summaryOf } from "@gopipes/test-support/summary";
import { expect, test } from "vitest";
import { caughtUp, client, ingest, parseLines, tempPath } from "./command.js";

const hasLogger = spawnSync("logger", ["--help"], { encoding: "utf8" }).stdout?.includes("--rfc5424");
const NO_LOGGER = "util-linux's logger is not installed";

test.for(["--rfc5424", "--rfc3164"])("logger %s gives its event", async (flag, { skip }) => {
  skip(!hasLogger, NO_LOGGER);
  const service = await ingest();
  const to = ["-d", "-n", "127.0.0.1", "-P", String(service.port)];
  execFileSync("logger", [...to, flag, "-p", "auth.crit", "-t", "demo", "--id=42", "hello there"]);
  await service.printed(1);
  const { code, stdout } = await service.stop("SIGINT");
  const [event] = parseLines(stdout);
  expect(event).toMatchObject({
    source: expect.stringMatching(/^127\.0\.0\.1:\d+$/),
    format: "syslog",
    facility: "auth",
    severity: "crit",
    hostname: expect.any(String),
    app: "demo",
    procId: "42",
    message: "hello there",
  });
  expect(Math.abs(Date.parse(event.timestamp) - Date.parse(event.receivedAt))).toBeLessThan(10_000);
  expect(code).toBe(0);
});

test("the command that it suggests sends it an event", async ({ skip }) => {
  skip(!hasLogger, NO_LOGGER);
  const service = await ingest();
  const [, args] = /^send it something: logger (.*)$/m.exec(await service.said("hello\n"))!;
  execFileSync("logger", args!.split(" "));
  expect(parseLines((await service.stop()).stdout)).toMatchObject([{ message: "hello" }]);
});

test("--out appends in order, and --report has each stage's counts", async () => {
  const [out, report] = [tempPath("out"), tempPath("report")];
  writeFileSync(out, '{"message":"earlier"}\n');
  writeFileSync(report, "stale");
  const service = await ingest(["--out", out, "--report", report, "--dedupe", "1m", "--rate", "1000"]);
  await service.send("one", "two\u001b[2J", "three");
  const { code, stdout, stderr } = await service.stop();
  expect([code, stdout]).toEqual([0, ""]);
  expect(summaryOf(stderr)).toEqual({ received: 3, written: 3, droppedBy: {}, kernel: 0 });
  const messages = parseLines(readFileSync(out, "utf8")).map(({ message }) => message);
  expect(messages).toEqual(["earlier", "one", "two\u001b[2J", "three"]);
  expect(JSON.parse(readFileSync(report, "utf8"))).toMatchObject({
    stages: ["receive", "decode", "dedupe", "pace", "format", "write"].map((name) => ({
      name,
      processed: 3,
    })),
    undelivered: 0,
  });
});

test.runIf(hasSecondLoopback())("--dedupe compares content and host, not port or time", async () => {
  const service = await ingest(["--dedupe", "60s"]);
  await service.send("same");
  await service.printed(1);
  const [otherPort, otherHost] = [await client(service.port), await client(service.port, "127.0.0.2")];
  await otherPort("same", "same", "other");
  await otherHost("same");
  const { stdout, stderr } = await service.stop();
  expect(parseLines(stdout).map(({ source, message }) => `${source.split(":")[0]} ${message}`)).toEqual([
    "127.0.0.1 same",
    "127.0.0.1 other",
    "127.0.0.2 same",
  ]);
  expect(summaryOf(stderr).droppedBy).toEqual({ duplicate: 2 });
});

test("the counts add up when a datagram holds several events", async () => {
  const service = await ingest(["--dedupe", "60s"]);
  await service.send("a:1|c\nb:2|c\na:1|c", "text");
  const { stderr } = await service.stop();
  expect(stderr).toContain("received 4 (datagrams 2) = written 3 + dropped 1 (duplicate 1);");
});

test("--rate holds events back, and past --queue they are dropped with one plain line", async () => {
  const service = await ingest(["--rate", "0.001", "--queue", "5", "--shutdown-timeout", "50ms"]);
  await service.send(...Array.from({ length: 50 }, (_, n) => `event ${n}`));
  await service.said("receive is dropping (overflow): its queue is full");
  const { code, stderr } = await service.stop();
  const { received, written, droppedBy } = summaryOf(stderr);
  expect([code, received, written]).toEqual([1, 50, 1]);
  expect(droppedBy.aborted).toBeLessThan(10);
  expect(stderr.match(/dropping|warning/gi)).toEqual(["dropping"]);
});

test.runIf(process.platform === "linux")(
  "what the kernel drops is counted beside what was received",
  async () => {
    const service = await ingest(["--out", "/dev/null"]);
    service.child.kill("SIGSTOP");
    // More than the largest receive buffer that it asks for.
    for (let n = 0; n < 400; n++) await service.send("x ".repeat(30_000));
    service.child.kill("SIGCONT");
    await service.said("the kernel is dropping: the socket's buffer");
    const { stderr } = await service.stop();
    const { received, kernel } = summaryOf(stderr);
    expect([received + kernel, kernel > 0]).toEqual([400, true]);
  },
);

test.runIf(process.platform === "linux").each([
  { bound: "count", flags: ["--queue", "4"], large: 0 },
  { bound: "bytes", flags: [], large: 400 },
])(
  "the kernel's drops behind a queue that is full by $bound name the slow stage",
  async ({ flags, large }) => {
    const service = await ingest(["--rate", "0.001", "--recv-buffer", "128KiB", ...flags]);
    for (let n = 0; n < large; n++) {
      await service.send("x ".repeat(30_000));
      await caughtUp(service.port);
    }
    service.child.kill("SIGSTOP");
    await service.send(...Array.from({ length: 1000 }, (_, n) => `event ${n}`));
    service.child.kill("SIGCONT");
    const said = await service.said("the kernel is dropping");
    expect(said).toContain('the queue is full, as the stage "pace" is slower than the senders');
    expect(said).not.toContain("--recv-buffer");
  },
);
