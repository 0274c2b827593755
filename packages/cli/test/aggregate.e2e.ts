import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type AddressInfo, createServer } from "node:net";
import { batchStatsd } from "@gopipes/codecs";
import { freePort } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { caughtUp, client, eventsIn, ingest, launch, moduleOf, parseLines, tempPath } from "./command.js";
import { sendReliably } from "./reliable.js";

const TRAFFIC = ["hits:1|c|#env:prod\nhits:2|c|@0.5|#env:prod", "took:5|ms", "a log line", "took:7|ms"];
const MARKING =
  "export default (prev) => ConverterPipe.newWithPipeline(prev, (event) => ({ ...event, seen: 1 }));";

async function carbon() {
  const heard = { text: "" };
  const server = createServer((socket) =>
    socket.on("data", (data) => (heard.text += data)).on("error", () => {}),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { heard, url: `graphite://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function scrape(service: Awaited<ReturnType<typeof ingest>>) {
  const [, url] = /metrics on (\S+)/.exec(await service.said("metrics on"))!;
  return (await fetch(`${url}/metrics/statsd`)).text();
}

test.each<[string, () => string[], string]>([
  ["alone", () => [], "written"],
  ["with --spool", () => ["--spool", tempPath("spool")], "spooled"],
  ["with --pipeline", () => ["--pipeline", moduleOf(MARKING)], "written"],
  ["with --workers and --pipeline", () => ["--workers=2", "--pipeline", moduleOf(MARKING)], "written"],
  [
    "with all three",
    () => ["--workers=2", "--pipeline", moduleOf(MARKING), "--spool", tempPath("spool")],
    "spooled",
  ],
])(
  "%s, a stop flushes each series to a file and to Graphite, and the summary adds up",
  async (_, more, fate) => {
    const [flags, { heard, url }] = [more(), await carbon()];
    const service = await ingest(["--aggregate=1h", "--out=-", "--to", url, ...flags]);
    await service.send(...TRAFFIC);
    const { code, stdout, stderr } = await service.stop();

    const seen = flags.includes("--pipeline") ? { seen: 1 } : {};
    const common = { format: "metric", timestamp: expect.stringMatching(/^\d{4}-.*Z$/), ...seen };
    const summary = { count: 2, sum: 12, min: 5, max: 7, p50: 5, p90: 7, p95: 7, p99: 7 };
    expect(parseLines(stdout)).toHaveLength(3);
    expect(parseLines(stdout)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ format: "text", message: "a log line", ...seen }),
        { ...common, name: "hits", type: "counter", tags: { env: "prod" }, value: 5 },
        { ...common, name: "took", type: "timer", ...summary },
      ]),
    );
    await until(() => expect(heard.text.split("\n")).toHaveLength(10));
    expect(heard.text).toMatch(/^hits;env=prod 5 \d{10}$/m);
    expect(stderr).toContain(
      `received 5 (datagrams 4) = ${fate.replace("written", "passed on")} 3 + merged 2 + dropped 0`,
    );
    expect(stderr).toContain("aggregate: metrics taken in 4, series events made 2; other events passed 1");
    expect(stderr).toContain(`to ${url}: written 2, dropped 1 (filtered 1)`);
    expect(code).toBe(0);
  },
);

test("--aggregate-series drops new series, and says so once", async () => {
  const service = await ingest(["--aggregate=1h", "--aggregate-series=1", "--workers=2"]);
  await service.send("a:1|c", "b:1|c", "c:1|c", "a:1|c");
  const { code, stderr } = await service.stop();
  expect(stderr.match(/aggregate is dropping \(overflow\).*--aggregate-series/g)).toHaveLength(1);
  expect(stderr).toContain("received 4 = written 1 + merged 1 + dropped 2 (overflow 2)");
  expect(stderr).toContain("starting no workers");
  expect(code).toBe(0);
});

test("--aggregate-idle takes a series off /metrics/statsd", async () => {
  const service = await ingest(["--aggregate=20ms", "--aggregate-idle=20ms", "--metrics=127.0.0.1:0"]);
  await service.send("a:1|c");
  await service.printed(1);
  await until(async () => expect(await scrape(service)).toBe(""));
});

test("while Graphite is away, /metrics/statsd stays current, and a stop counts what is undelivered", async () => {
  const url = `graphite://127.0.0.1:${await freePort()}`;
  const service = await ingest([
    "--aggregate=50ms",
    "--to",
    url,
    "--metrics=127.0.0.1:0",
    "--shutdown-timeout=200ms",
  ]);
  const lines = Array.from({ length: 5000 }, (_, n) => `m${n}:1|c`);
  await service.send(...batchStatsd(lines, 8000));
  await service.said(`waiting for ${url}`);
  for (const took of [1, 2]) {
    await service.send("hits:1|c", `took:${took}|ms`);
    await until(async () => expect(await scrape(service)).toContain(`took{quantile="0.5"} ${took}\n`));
    expect(await scrape(service)).toContain(`hits_total ${took}\n`);
  }
  const { code, stderr } = await service.stop();
  expect(stderr).toMatch(/received 5004 .*= written 0 \+ merged 0 \+ dropped 5004 \(aborted 5004\)/);
  expect(code).toBe(1);
});

test("a spool keeps aggregates with their own time while Graphite is away", async () => {
  const flags = ["--aggregate=1h", "--spool", tempPath("spool"), "--shutdown-timeout=2s"];
  const first = await ingest([...flags, `--to=graphite://127.0.0.1:${await freePort()}`]);
  await first.send("hits:1|c", "hits:1|c");
  expect(await first.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("left for the next run 1"),
  });
  const stoppedAt = Date.now();

  const second = await ingest(flags);
  await second.printed(1);
  const [event] = parseLines((await second.stop()).stdout);
  expect(event.value).toBe(2);
  expect(Date.parse(event.timestamp)).toBeLessThan(stoppedAt);
});

test.each<[string, () => string[]]>([
  ["alone", () => []],
  ["with workers", () => ["--workers=2", "--pipeline", moduleOf(MARKING)]],
])("--reliable %s acks a metric only once its event is in the file", async (_, flags) => {
  const out = tempPath("events.jsonl");
  const service = await ingest(["--reliable", "--aggregate=200ms", "--out", out, ...flags()]);
  await service.said("a sender can send at most 1024 lines");
  expect(await sendReliably(service.port, Array(2500).fill("hits:1|c")).ended).toMatchObject({ code: 0 });
  await service.stop("SIGKILL");
  const values: number[] = eventsIn(out).map(({ value }) => value);
  expect(values.reduce((sum, value) => sum + value)).toBe(2500);
  expect(Math.max(...values)).toBeLessThanOrEqual(1024);
});

test("--reliable acks the open interval at a stop", async () => {
  const service = await ingest(["--reliable", "--aggregate=1h", "--metrics=127.0.0.1:0"]);
  const sender = sendReliably(service.port, ["hits:1|c", "hits:1|c"]);
  await until(async () => expect(await scrape(service)).toContain("hits_total 2"));
  expect(await service.stop()).toMatchObject({ code: 0, stdout: expect.stringContaining('"value":2') });
  expect(await sender.ended).toMatchObject({ code: 0 });
});

test("flags that would lose metrics get a warning", async () => {
  const to = `udp://127.0.0.1:${await freePort()}`;
  const { stderr } = await (
    await ingest(["--aggregate=1h", "--dedupe=1s", `--to=${to}?format=statsd`])
  ).stop();
  expect(stderr).toContain(`warning: ${to} has format=statsd, and gets no metrics`);
  expect(stderr).toContain("warning: --dedupe comes before --aggregate");
});

/** The daemon has no way to ask for a flush, so this takes the callback of its timer, and calls it on SIGUSR2. */
const BACKEND = `
exports.init = (started, config, events) => {
  const original = setTimeout;
  globalThis.setTimeout = (flush) => {
    globalThis.setTimeout = original;
    process.on("SIGUSR2", flush);
    setImmediate(() => console.error("ready"));
  };
  return events.on("flush", (time, { counters, gauges, sets, timer_data }) => {
    const sizes = Object.fromEntries(Object.entries(sets).map(([key, set]) => [key, set.size()]));
    const all = { counter: counters, gauge: gauges, set: sizes, timer: timer_data };
    require("node:fs").writeFileSync(config.out, JSON.stringify(all));
    process.exit();
  });
};`;

async function startDaemon() {
  const [config, backend, out] = [tempPath("config.js"), tempPath("backend.cjs"), tempPath("out.json")];
  const [address, port] = ["127.0.0.1", await freePort()];
  const ports = { address, port, mgmt_address: address, mgmt_port: await freePort() };
  writeFileSync(backend, BACKEND);
  writeFileSync(
    config,
    JSON.stringify({ ...ports, out, backends: [backend], percentThreshold: [50, 90, 95, 99] }),
  );
  const daemon = launch(process.execPath, [
    createRequire(import.meta.url).resolve("statsd/stats.js"),
    config,
  ]);
  await daemon.said("ready");
  await caughtUp(port);
  return { ...daemon, port, out, send: await client(port) };
}

/** The daemon takes histograms and distributions for counters, and goes by the order of tags. So these have neither. */
function seededLines() {
  const amount = fc.integer({ min: 0, max: 7000 }).map((power) => (10 ** (power / 1000) / 100).toFixed(2));
  const rate = fc.constantFrom("", "", "|@0.5", "|@0.3", "|@0.01");
  const body = fc.oneof(
    fc.tuple(fc.constantFrom("", "-"), amount, fc.constant("|c"), rate),
    fc.tuple(fc.constantFrom("", "+", "-"), amount, fc.constant("|g")),
    fc.tuple(fc.nat(300), fc.constant("|s")),
    { arbitrary: fc.tuple(amount, fc.constant("|ms"), rate), weight: 3 },
  );
  // Some series get over a thousand samples, and some only one.
  const name = fc.integer({ min: 1, max: 1000 }).map((n) => `m${Math.floor(1000 / n)}`);
  const line = fc.tuple(name, body, fc.constantFrom("", "|#az:1,env:prod"));
  return fc
    .sample(line, { seed: 16, numRuns: 20_000, unbiased: true })
    .map(([m, parts, tags]) => `${m}:${parts.join("")}${tags}`);
}

test.runIf(process.platform === "linux")("our aggregates are those of the statsd daemon", async () => {
  const [daemon, service] = await Promise.all([startDaemon(), ingest(["--aggregate=1h"])]);
  const datagrams = batchStatsd(seededLines(), 8000);
  while (datagrams.length > 0) {
    const some = datagrams.splice(0, 8);
    await Promise.all([daemon, service].map(({ send, port }) => send(...some).then(() => caughtUp(port))));
  }
  await daemon.stop("SIGUSR2");
  const theirs = JSON.parse(readFileSync(daemon.out, "utf8"));
  const ours = parseLines((await service.stop()).stdout);

  const keys = Object.values(theirs).flatMap((series) => Object.keys(series as object));
  expect(ours).toHaveLength(keys.filter((key) => !key.startsWith("statsd.")).length);
  expect(ours.length).toBeGreaterThan(200);
  for (const { name, type, tags, ...our } of ours) {
    const their = theirs[type][tags ? `${name};az=1;env=prod` : name];
    if (type !== "timer") {
      expect(our.value, name).toBe(their);
      continue;
    }
    expect(our).toMatchObject({ count: their.count, min: their.lower, max: their.upper });
    // It adds the samples up in another order.
    expect(our.sum / their.sum).toBeCloseTo(1, 10);
    for (const percent of [50, 90, 95, 99])
      expect(Math.abs(our[`p${percent}`] / their[`upper_${percent}`] - 1)).toBeLessThan(0.02);
  }
});
