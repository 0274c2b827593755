import { deflateSync, gzipSync } from "node:zlib";
import { chunk, gelf, noise, packetOf } from "@gopipes/test-support/gelf";
import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Inflater } from "../src/gelf/inflater.js";
import { createDecoder, createScanner, formatEvent, isRejected, isScanned } from "../src/index.js";
import { anyDatagram, decode, origin } from "./datagrams.js";

const MIB = 2 ** 20;
const base64 = (data: Uint8Array) => Buffer.from(data).toString("base64");

test.each([
  [
    "Docker's driver",
    '{"version":"1.1","host":"dock","short_message":"up","timestamp":1778491800.12,"level":6,"_tag":"7f3a"}',
    {
      hostname: "dock",
      message: "up",
      timestamp: "2026-05-11T09:30:00.12Z",
      severity: "info",
      fields: { tag: "7f3a" },
    },
  ],
  [
    "graypy",
    '{"version":"1.0","short_message":"no","full_message":"a\\nb","timestamp":1778491800.1234567,"level":25,"facility":"root","line":4,"_line":5}',
    {
      message: "no",
      fullMessage: "a\nb",
      timestamp: "2026-05-11T09:30:00.1234567Z",
      fields: { line: 5 },
      extra: { level: 25, facility: "root", line: 4 },
    },
  ],
  [
    "logstash-gelf",
    '{"host":"jvm","full_message":"at Main","timestamp":"1778491800.100","level":"3"}\0',
    {
      hostname: "jvm",
      message: "",
      fullMessage: "at Main",
      timestamp: "2026-05-11T09:30:00.100Z",
      severity: "err",
    },
  ],
  ["a sender of an object", '{"short_message":{"a":1},"level":0}', { message: '{"a":1}', severity: "emerg" }],
  [
    "a sender of odd types",
    '{"short_message":"","host":7,"full_message":null,"level":"WARN","timestamp":"noon","_id":9007199254740993,"_":[{}]}',
    {
      message: "",
      fields: { id: 9007199254740993n, "": [{}] },
      extra: { host: 7, full_message: null, level: "WARN", timestamp: "noon" },
    },
  ],
])("reads the form of %s, plain or compressed", (_, json, fields) => {
  const expected = [{ ...origin, format: "gelf", ...fields }];
  expect(decode(json, "gelf")).toStrictEqual(expected);
  for (const format of ["gelf", "auto"] as const)
    for (const data of [gzipSync(json), deflateSync(json), chunk(1, 0, 1, json)])
      expect(decode(data, format)).toStrictEqual(expected);
});

test.each([
  ["1778491800", "2026-05-11T09:30:00Z"],
  ["1778491800.300", "2026-05-11T09:30:00.300Z"],
  ["1778491800.999999999", "2026-05-11T09:30:00.999999999Z"],
  ["1.778491800307E9", "2026-05-11T09:30:00.307Z"],
  ["1778491800307", undefined],
  ["-1.5", undefined],
])("the time %s is %s", (time, timestamp) => {
  const [event] = decode(`{"_a":{"timestamp":5.50},"timestamp": ${time} ,"short_message":""}`, "gelf");
  expect(event).toMatchObject(timestamp ? { timestamp } : { extra: { timestamp: Number(time) } });
});

test("bytes that are not UTF-8 are read as Windows-1252, and kept", () => {
  const data = Buffer.from('{"short_message":"caf\xe9"}', "latin1");
  expect(decode(gzipSync(data))).toMatchObject([{ format: "gelf", message: "café", raw: base64(data) }]);
});

test("names that mean something to JavaScript stay data", () => {
  const json = '{"short_message":"","___proto__":{"a":1},"_toJSON":1,"__proto__":2,"constructor":3}';
  expect(formatEvent(decode(json, "gelf")[0])).toContain(
    '"fields":{"__proto__":{"a":1},"toJSON":1,"_proto__":2},"extra":{"constructor":3}',
  );
});

test("zlib is known at every window and level", () => {
  for (let windowBits = 9; windowBits <= 15; windowBits++)
    for (const level of [0, 1, 3, 6, 9])
      expect(decode(deflateSync(gelf("up"), { windowBits, level }))).toMatchObject([{ message: "up" }]);
});

test("plain GELF stays JSON in auto, and other formats unwrap nothing", () => {
  expect(decode(gelf("up"))).toMatchObject([{ format: "json" }]);
  expect(decode(chunk(1, 0, 2, "{"), "text")).toMatchObject([{ format: "text" }]);
  expect(decode(gzipSync(gelf("up")), "json")).toMatchObject([
    { format: "json", rejected: expect.any(String) },
  ]);
});

test("text that opens as zlib does stays what it is", () => {
  for (const opening of ["x^", "HK", "80", "8O", "(S", "hC", "XG", "Xé"]) {
    expect(decode(`${opening} is up`)).toStrictEqual([
      { ...origin, format: "text", message: `${opening} is up` },
    ]);
    expect(decode(Buffer.from(`${opening} é`, "latin1"))).toMatchObject([{ message: `${opening} é` }]);
  }
  expect(decode("HK.jobs:1|c")).toMatchObject([{ format: "statsd" }]);
});

test.each(
  [
    ["gzip of text", gzipSync("hello"), "invalid JSON at character 1", "hello"],
    ["gzip of other JSON", gzipSync('{"a":1}'), "there is no short_message", '{"a":1}'],
    ["zlib of a list", deflateSync("[]"), "the JSON is not an object", "[]"],
    [
      "gzip of long text",
      gzipSync(`a${"é".repeat(900)}`),
      "invalid JSON at character 1",
      `a${"é".repeat(511)}…`,
    ],
    ["gzip that is cut", gzipSync(gelf("up")).subarray(0, 30), "the compressed data is damaged or cut short"],
    ["a bomb", gzipSync(Buffer.alloc(8 * MIB)), "the message is larger than 2 MiB"],
    ["a short chunk", chunk(1, 0, 2).subarray(0, 11), "a chunk's header is cut short"],
    ["a chunk of none", chunk(1, 0, 0), "a chunk's count is not from 1 to 128"],
    ["a chunk of 129", chunk(1, 0, 129), "a chunk's count is not from 1 to 128"],
    ["a chunk past the end", chunk(1, 2, 2), "a chunk's index is not below its count"],
  ].map(([name, data, cause, text]) => ({ name, data: data as Buffer, cause: cause as string, text })),
)("$name is rejected, or text in auto, with all its bytes", ({ data, cause, text }) => {
  const kept = { ...origin, message: text ?? `(${data.length} bytes: ${cause})`, raw: base64(data) };
  expect(decode(data, "gelf")).toStrictEqual([{ ...kept, format: "gelf", rejected: cause }]);
  expect(decode(data)).toStrictEqual([{ ...kept, format: "text" }]);
});

test("a chunk inside a chunk is refused, and does not wait", () => {
  expect(decode(chunk(1, 0, 1, chunk(2, 0, 2)), "gelf").map(isRejected)).toEqual([true]);
});

test("a message may inflate to 2 MiB, and no more", () => {
  const ofSize = (size: number) => deflateSync(gelf("x".repeat(size - gelf("").length)));
  expect([2 * MIB, 2 * MIB + 1].map((size) => isRejected(decode(ofSize(size), "gelf")[0]))).toEqual([
    false,
    true,
  ]);
});

test.each([
  ["values", gelf("", { _a: Array(50_000).fill({}) })],
  ["DELs", gelf("\x7f".repeat(140_000))],
  ["bytes that Windows-1252 replaces", Buffer.from(gelf("\x80".repeat(140_000)).toString(), "latin1")],
])("a message of too many %s is refused before it is parsed", (_, data) => {
  expect(decode(gzipSync(data), "gelf")).toMatchObject([{ rejected: expect.stringContaining("128 KiB") }]);
});

test("a long text may hold JSON, and be in any script", () => {
  const message = '{"р":[1]}\\'.repeat(140_000);
  expect(decode(gzipSync(gelf(message)), "gelf")).toMatchObject([{ format: "gelf", message }]);
});

test("a flood of bombs inflates only so much a second, and other messages pass meanwhile", () => {
  const inflater = new Inflater();
  const bomb = deflateSync(gelf("x".repeat(MIB)));
  const passing = (data: Buffer, count: number, time: number, host = "192.0.2.9") =>
    Array.from({ length: count }, () => inflater.inflate(packetOf(data, time, host), "zlib")).filter(
      (result) => typeof result !== "string",
    ).length;
  expect(passing(bomb, 100, 0)).toBe(32);
  expect(passing(deflateSync(gelf(noise(5000).repeat(4))), 50, 0)).toBe(50);
  expect(passing(bomb, 100, 250)).toBe(4);
  // Each host has a share, and all together have four.
  expect(["a", "b", "c", "d"].map((host) => passing(bomb, 40, 250, host))).toEqual([32, 32, 32, 12]);
});

test("a bomb beyond that is rejected, with the cause", { tags: "large" }, () => {
  const decoder = createDecoder({ format: "gelf" });
  const bomb = packetOf(deflateSync(gelf("x".repeat(MIB))));
  expect(Array.from({ length: 33 }, () => decoder(bomb)[0]).filter(isRejected)).toMatchObject([
    { rejected: expect.stringContaining("over 16 times their size") },
  ]);
});

test("one host's damaged data does not use up another's share", () => {
  const decoder = createDecoder({ format: "gelf" });
  const damaged = gzipSync(gelf(noise(5000))).subarray(0, 1472);
  for (let count = 0; count < 200; count++) decoder(packetOf(damaged));
  const trace = gzipSync(gelf("at Tree.walk(Tree.java:7)\n".repeat(2000)));
  expect(decoder(packetOf(trace, 0, "192.0.2.10")).map(isRejected)).toEqual([false]);
});

const member = fc.constantFrom(
  "short_message",
  "full_message",
  "host",
  "level",
  "timestamp",
  "_a",
  "_7",
  "a",
);
const anyMessage = fc.oneof(
  anyDatagram,
  fc
    .dictionary(member, fc.oneof(fc.jsonValue({ stringUnit: "binary", maxDepth: 2 }), fc.nat(9), fc.double()))
    .map((members) => gelf("up", members)),
);
const anyWrapped = fc
  .tuple(
    anyMessage,
    fc.constantFrom<(data: Uint8Array) => Uint8Array>(gzipSync, deflateSync, (data) => data),
    fc.option(fc.tuple(fc.nat(2), fc.nat(2))),
    fc.option(fc.tuple(fc.nat(), fc.nat(255)), { freq: 2 }),
  )
  .map(([message, wrap, place, damage]) => {
    const data = Buffer.from(place ? chunk(1, ...place, wrap(message)) : wrap(message));
    if (damage) data[damage[0] % data.length] = damage[1];
    return data;
  });

test.each(["gelf", "auto"] as const)("for any wrapped bytes, %s gives one line by either way", (format) => {
  const output = Buffer.alloc(MIB);
  const lineOf = (item: unknown) =>
    isScanned(item)
      ? output.toString("utf8", 0, item.writeTo(new DataView(output.buffer), 0))
      : formatEvent(item);
  fc.assert(
    fc.property(anyWrapped, (data) => {
      const options = { format, timezone: "UTC" };
      const items = createDecoder(options)(packetOf(data));
      expect(createScanner(options)(packetOf(data)).map(lineOf)).toEqual(items.map(formatEvent));
      for (const item of items) expect(JSON.parse(formatEvent(item))).toHaveProperty("source");
      if (items.length === 0) expect([data[0], data[1], data[11]! > 1]).toEqual([0x1e, 0x0f, true]);
      if (format === "auto") expect(items.filter(isRejected)).toEqual([]);
    }),
    { seed: 21, numRuns: runs(1000) },
  );
});
