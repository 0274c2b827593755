import fc from "fast-check";
import { expect, test } from "vitest";
import { createScanner, isScanned, type ScannedEvent, scannedMetric } from "../src/index.js";

const scan = (line: string) =>
  createScanner()({ data: Buffer.from(line), address: { host: "h", port: 1 }, receivedAt: 0 }).filter(
    (item) => isScanned(item),
  ) as ScannedEvent[];

const bytes = Buffer.alloc(1024);
const metricOf = (event: ScannedEvent) => scannedMetric(event, bytes);

test.each(["_sc|db|0", "_e{1,1}:a|b", "<13>a log line", '{"values":[1]}', "text"])(
  "%s is no metric",
  (line) => {
    expect(scan(line).map(metricOf)).toEqual([undefined]);
  },
);

test("a long name has no key", () => {
  expect(scan(`a:1|c|#x:${"y".repeat(2000)},z`).map(metricOf)).toMatchObject([{ values: [1], keyLength: 0 }]);
});

test("a scanned metric has its event's figures, and a key that no other series has", () => {
  const line = fc.tuple(
    fc.constantFrom("a", "ab", "ü", "ÿ", "a,b=c", "a[b=c]b", "a;b="),
    fc.constantFrom(":1|", ":+1|", ":1:2|"),
    fc.constantFrom("c", "g", "ms", "h", "d", "s"),
    fc.constantFrom("", "|@0.5"),
    fc.constantFrom("", "|#b", "|#b:c", "|#bc", "|#b,c", "|#c,b", "|#b:c|T1"),
  );
  const seriesOf = new Map<string, unknown>();
  for (const parts of fc.sample(line, { seed: 1, numRuns: 1000 })) {
    const [event] = scan(parts.join(""));
    const { keyLength, ...figures } = metricOf(event!)!;
    const key = bytes.toString("hex", 0, keyLength);
    const { name, tags, type, values, delta, sampleRate } = event!.toJSON() as unknown as Record<
      string,
      unknown
    >;
    expect(figures).toEqual({ type, values, delta, sampleRate });
    expect(seriesOf.get(key) ?? [type, name, tags]).toEqual([type, name, tags]);
    seriesOf.set(key, [type, name, tags]);
  }
  expect(seriesOf.has("")).toBe(false);
});
