import { expect, test } from "vitest";
import { parseStatsd } from "../src/index.js";

test.each([
  ["jobs:3|c|@0.25", { name: "jobs", type: "counter", values: [3], sampleRate: 0.25 }],
  ["jobs:3|c|@0.25 \t", { name: "jobs", type: "counter", values: [3], sampleRate: 0.25 }],
  ["jobs:-3|c", { name: "jobs", type: "counter", values: [-3] }],
  ["heat:.5|g\r\n\0", { name: "heat", type: "gauge", values: [0.5] }],
  ["heat:+1e2|g", { name: "heat", type: "gauge", values: [100], delta: true }],
  ["wait:1:2.5:3|h", { name: "wait", type: "histogram", values: [1, 2.5, 3] }],
  ["peers:10.0.0.1:80|s", { name: "peers", type: "set", values: ["10.0.0.1:80"] }],
  [
    "wait,dc=ams:8|ms|#url:a:b,beta,dc:fra|@1",
    {
      name: "wait",
      type: "timer",
      values: [8],
      sampleRate: 1,
      tags: { dc: ["ams", "fra"], url: "a:b", beta: "" },
    },
  ],
  [
    "size:9|d|c:ci-7f|T1757326830|card:low|new",
    {
      name: "size",
      type: "distribution",
      values: [9],
      extensions: { c: "ci-7f", T: "1757326830", card: "low", new: "" },
    },
  ],
  [
    "_e{6,7}:Größ|a|b\\ncd|t:error|#env:qa",
    { name: "Größ", type: "event", tags: { env: "qa" }, message: "a|b\ncd", extensions: { t: "error" } },
  ],
  ["_e{4,1}:Größ|é", { name: "Größ", type: "event", message: "é" }],
  ["_sc|queue|1", { name: "queue", type: "check", status: 1 }],
  [
    "_sc|queue|2|h:mq1|#env:qa|m:a|b\\nm\\: c|c:7f",
    {
      name: "queue",
      type: "check",
      tags: { env: "qa" },
      message: "a|b\nm: c",
      status: 2,
      extensions: { h: "mq1", c: "7f" },
    },
  ],
])("reads %j, with its fields in order", (line, fields) => {
  expect(JSON.stringify(parseStatsd(line))).toBe(JSON.stringify([{ format: "statsd", ...fields }]));
});

test("one line can hold several metrics of one name", () => {
  expect(parseStatsd("db,dc=ams:1|c|@0.5:20|ms:-4|g")).toMatchObject([
    { name: "db", type: "counter", values: [1], sampleRate: 0.5, tags: { dc: "ams" } },
    { name: "db", type: "timer", values: [20], tags: { dc: "ams" } },
    { name: "db", type: "gauge", values: [-4], delta: true },
  ]);
});

test.each<readonly [string, RegExp]>([
  ["jobs", /name:value\|type/],
  ["jobs:1", /name:value\|type/],
  [":1|c", /name is empty/],
  ["jobs:|c", /value is empty/],
  ["jobs:1|constructor", /type is not/],
  ...["0x10", "Infinity", "1e999", " 1", "1:", "1e", "."].map(
    (value) => [`jobs:${value}|c`, /finite decimal/] as const,
  ),
  ...["0", "1.5", "-1", "x", ""].map((rate) => [`jobs:1|c|@${rate}`, /sample rate is not/] as const),
  ["jobs:1|c|@0.5|@0.1", /more than one sample rate/],
  [`jobs${":1|c".repeat(17)}`, /more than 16 metrics/],
  ["_e{2,9}:up|short", /stated lengths/],
  ["_e{x}:up|text", /must open with/],
  ["_sc|queue|4", /status is not/],
])("rejects %j alone", (line, cause) => {
  expect(parseStatsd(`a:1|c\n${line}\r\n\nb:2|c`)).toMatchObject([
    { name: "a" },
    { format: "statsd", rejected: expect.stringMatching(cause), message: line },
    { name: "b" },
  ]);
});

test("only the line that is not UTF-8 is read as Windows-1252 and carries its bytes", () => {
  const legacy = Buffer.from("caf\xe9:1|c", "latin1");
  expect(parseStatsd(Buffer.concat([Buffer.from("thé:1|c\n"), legacy]))).toStrictEqual([
    { format: "statsd", name: "thé", type: "counter", values: [1] },
    { format: "statsd", name: "café", type: "counter", values: [1], raw: legacy.toString("base64") },
  ]);
});
