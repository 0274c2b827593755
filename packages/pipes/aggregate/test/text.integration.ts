import { spawnSync } from "node:child_process";
import { installed } from "@gopipes/test-support/installed";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createGraphiteEncoder, formatPrometheus, type MetricEvent } from "../src/index.js";
import { aggregate, eventsOf, metrics } from "./metrics.js";

const PIECES = [
  ...Array.from('a_.1 \n\r\t\0;=,~!^%"\\{}#/:ü\u0085\u2028\u00a0🔥'),
  '"}',
  "_sum",
  "_count",
  "_total",
  "_gauge",
];
const WORDS = ["name", "__name__", "metric_type", "quantile", "statsd_series", "up", ".count", "%20"];
const text = (minLength: number) =>
  fc
    .array(fc.constantFrom("a", "a", ...PIECES, ...WORDS), { minLength, maxLength: 3 })
    .map((parts) => parts.join(""));
const hostile = fc.array(
  fc
    .record({
      name: fc.oneof(text(1), fc.constantFrom("a", "a_sum", "a.count", "a_total", "a_gauge", "a_summary")),
      type: fc.constantFrom("counter", "gauge", "set", "timer", "histogram"),
      tags: fc.dictionary(text(0), fc.oneof(text(0), fc.array(text(0), { minLength: 1, maxLength: 2 })), {
        maxKeys: 2,
      }),
    })
    .map((metric) => ({ ...metric, format: "statsd", values: [metric.type === "set" ? "x" : 1] })),
  { minLength: 1, maxLength: 40, size: "max" },
);

describe("Graphite", () => {
  const linesOf = async (...lines: string[]) => (await eventsOf(...lines)).flatMap(createGraphiteEncoder());
  const pathsOf = async (...lines: string[]) => (await linesOf(...lines)).map((line) => line.split(" ")[0]);

  test("a value is one line, and a summary one for each figure", async () => {
    expect(await linesOf("web.hits:1.5|c|#env:prod,az:1", "took:4|ms")).toEqual([
      "web.hits;az=1;env=prod 1.5 946684800",
      "took.count 1 946684800",
      ...["sum", "min", "max", "p50", "p90", "p95", "p99"].map((figure) => `took.${figure} 4 946684800`),
    ]);
  });

  test.each([
    ["a:1|c|#canary", "a;canary=_"],
    ["a:1|c|#x:2,x:1", "a;x=1,2"],
    ["a:1|c|#name:b,route:/ü", "a;_name=b;route=/ü"],
    ["a b:1|c|#x!:~y;z", "a%20b;x%21=%7Ey%3Bz"],
    ["../a..b.:1|c", "%2E.%2Fa%2E.b%2E"],
  ])("%s is written as %s", async (line, path) => expect(await pathsOf(line)).toEqual([path]));

  test("of two types with one name, the first keeps it", async () => {
    const paths = await pathsOf("a:1|c", "a:1|g", "b.count:1|c", "b:1|ms");
    expect(paths.slice(0, 4)).toEqual(["a", "a;metric_type=gauge", "b.count", "b.count;metric_type=timer"]);
  });

  test.each([
    { value: "1\nforged 1 1" },
    { value: Infinity },
    { timestamp: "soon" },
    { name: "" },
    { name: "a".repeat(17_000) },
  ])("an event that cannot be written is refused (%#)", async (fault) => {
    const [event] = await eventsOf("a:1|c");
    expect(() => createGraphiteEncoder()({ ...event, ...fault } as MetricEvent)).toThrow(/A metric's/i);
  });

  test("no text forges a line or a tag, or makes two series one", () =>
    fc.assert(
      fc.asyncProperty(hostile, async (items) => {
        const encode = createGraphiteEncoder();
        const paths = (await aggregate(items)).events.flatMap((event) => {
          const lines = encode(event);
          expect(lines).toHaveLength("value" in event ? 1 : 8);
          return lines.map((line) => {
            expect(line).toMatch(
              /^[^\s\p{C};~"/]([^\s\p{C};"/])*(;[^\s\p{C};!^="]+=[^\s\p{C};~"][^\s\p{C};"]*)* \d+ \d+$/u,
            );
            const [name, ...tags] = line.split(" ")[0]!.split(";");
            const own = new Set(tags.map((tag) => tag.split("=")[0]).filter((tag) => tag !== "metric_type"));
            expect(own.size).toBe(Object.keys(event.tags ?? {}).length);
            expect(own.has("name") || own.has("__name__")).toBe(false);
            return [name, ...tags.sort()].join(";");
          });
        });
        expect(new Set(paths).size).toBe(paths.length);
      }),
      { seed: 3, numRuns: 60 },
    ));
});

describe("Prometheus", () => {
  const pageOf = async (items: unknown[]) => formatPrometheus((await aggregate(items)).pipe.totals());
  const samplesIn = (page: string) => page.split("\n").filter((line) => line && !line.startsWith("#"));
  const USUAL = metrics(
    "web.hits:2|c|#env:prod",
    "depth:3|g",
    "web.hits:1|c",
    "users:a|s",
    "took:4|ms|@0.5|#az:1",
  );

  test("counters, gauges and summaries are grouped by name", async () => {
    expect(samplesIn(await pageOf(USUAL))).toEqual([
      'web_hits_total{env="prod"} 2',
      "web_hits_total 1",
      "depth 3",
      "users 1",
      ...[0.5, 0.9, 0.95, 0.99].map((share) => `took{az="1",quantile="${share}"} 4`),
      'took_sum{az="1"} 8',
      'took_count{az="1"} 2',
    ]);
  });

  test.each([
    [["a:1|ms", "a:1|g"], "a_gauge 1"],
    [["a:1|ms", "a.sum:1|g"], "a_sum_gauge 1"],
    [["a.count:1|g", "a:1|ms"], "a_summary_count 1"],
    [["a.total:1|g", "a:1|c"], "a_counter_total 1"],
    [["a.b:1|g", "a-b:2|g"], expect.stringMatching(/^a_b\{statsd_series="\w{16}"\} 2$/)],
    [["up:0|g"], "up_gauge 0"],
    [["5xx.total:1|c"], "_5xx_total 1"],
    [["a:1|g|#quantile:1,__x:2,b.c:3,b-c:4,bare"], 'a{b_c="4,3",bare="_",tag___x="2",tag_quantile="1"} 1'],
  ])("the last line for %j is as the README says", async (lines, last) => {
    expect(samplesIn(await pageOf(metrics(...lines))).at(-1)).toEqual(last);
  });

  test("no text forges a line or a label, or makes two series one", () =>
    fc.assert(
      fc.asyncProperty(hostile, async (items) => {
        const totals = (await aggregate(items)).pipe.totals();
        for (const total of totals) {
          const [line = ""] = samplesIn(formatPrometheus([total])).slice(-1);
          const labels = line.match(/\w+="(?:[^"\\]|\\["\\n])+"/g) ?? [];
          expect(labels.length).toBeLessThanOrEqual(Object.keys(total.tags ?? {}).length);
          expect(labels.filter((label) => /^(__|quantile=|\d)/.test(label))).toEqual([]);
        }
        const samples = samplesIn(formatPrometheus(totals));
        for (const line of samples)
          expect(line).toMatch(/^[a-z_]\w*(\{(\w+="([^"\\\p{Cc}]|\\["\\n])+",?)+\})? \d+$/u);
        expect(new Set(samples.map((line) => line.replace(/ \d+$/, ""))).size).toBe(
          totals.reduce((sum, total) => sum + ("value" in total ? 1 : 6), 0),
        );
      }),
      { seed: 4, numRuns: 60 },
    ));

  test.runIf(installed("promtool"))("promtool passes usual names, and can read any", async () => {
    const check = (input: string) => spawnSync("promtool", ["check", "metrics"], { input, encoding: "utf8" });
    expect(check(await pageOf(USUAL))).toMatchObject({ status: 0, stderr: "" });
    const { status, stderr } = check(await pageOf(fc.sample(hostile, { seed: 5, numRuns: 100 }).flat()));
    // 3 is for advice on how to name metrics, and 1 for text that it cannot read.
    expect(status, stderr.slice(0, 500)).toBe(3);
  });
});
