import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createDecoder, formatEvent } from "@gopipes/codecs";
import { folder } from "@gopipes/test-support/folder";
import { expect, test } from "vitest";
import { type Corpus, withRepeats } from "../src/corpus/corpus.js";
import { json } from "../src/corpus/json.js";
import { ownLines } from "../src/corpus/own-lines.js";
import { statsd } from "../src/corpus/statsd.js";
import { syslog } from "../src/corpus/syslog.js";
import { countEvents } from "../src/ingest/output.js";

const decode = createDecoder({ timezone: "UTC" });
const linesOf = (data: Buffer) =>
  decode({ data, address: { host: "127.0.0.2", port: 514 }, receivedAt: Date.UTC(2026, 4, 11) }).map(
    (event) => formatEvent(event),
  );
const textsOf = ({ datagrams }: Corpus) => datagrams.map(({ bytes }) => String(bytes));

function fileWith(text: string) {
  const dir = folder();
  writeFileSync(join(dir, "lines"), text);
  return join(dir, "lines");
}

test.each(Object.entries({ syslog, statsd, json }))(
  "the %s corpus is the same each time, and decodes as it says",
  (_, make) => {
    const corpus = make(2000);
    expect(textsOf(make(2000))).toEqual(textsOf(corpus));
    const lines = corpus.datagrams.map(({ bytes }) => linesOf(bytes));
    expect(lines.map(({ length }) => length)).toEqual(corpus.datagrams.map(({ events }) => events));
    expect(lines.flat().filter((line) => !corpus.holds(JSON.parse(line)))).toEqual([]);
  },
);

test.each(Object.entries({ syslog, statsd, json }))(
  "an event of the %s corpus is refused if any field is missing",
  (_, make) => {
    const corpus = make(200);
    for (const line of corpus.datagrams.flatMap(({ bytes }) => linesOf(bytes))) {
      const { receivedAt: _time, source: _source, ...fields } = JSON.parse(line);
      // Without one of these, a metric can be another in the corpus.
      const needed = Object.keys(fields).filter((name) => name !== "tags" && name !== "sampleRate");
      expect(needed.filter((name) => corpus.holds({ ...fields, [name]: undefined }))).toEqual([]);
    }
  },
);

test("whole lines are counted, and a wrong one is refused", async () => {
  const corpus = syslog(10);
  const text = corpus.datagrams.map(({ bytes }) => `${linesOf(bytes)[0]}\n`).join("");
  const right = fileWith(text);
  const { size } = statSync(right);
  expect(await countEvents(right, size, corpus)).toBe(10);
  expect(await countEvents(right, size - 1, corpus)).toBe(9);
  const wrong = fileWith(text.replace('"hostname":"', '"hostname":"x'));
  await expect(countEvents(wrong, size, corpus)).rejects.toThrow("fields that no datagram has");
});

test("repeats are the given share and come from their original's socket, and the rest are distinct", () => {
  const corpus = withRepeats(syslog(4000), 0.2, 32);
  const sent = textsOf(corpus).map((text, index) => `${index % 32} ${text}`);
  const seen = new Set<string>();
  const fresh = sent.map((one) => seen.size < seen.add(one).size);
  expect(corpus.datagrams.map(({ events }) => events === 1)).toEqual(fresh);
  expect(new Set(textsOf(corpus)).size).toBe(4000);
  expect(1 - 4000 / sent.length).toBeCloseTo(0.2, 1);
});

test("a line of one's own gets a priority only if it has none", () => {
  const corpus = ownLines(fileWith("<13>nas smbd[31]: up\r\n\nMay 11 09:30:00 nas cron: done \n"));
  const shapes = new Set(textsOf(corpus).map((text) => text.replace(/^<\d+>May/, "<N>May")));
  expect(shapes).toEqual(new Set(["<13>nas smbd[31]: up", "<N>May 11 09:30:00 nas cron: done "]));
  expect(corpus.holds({ format: "syslog", message: "done" })).toBe(true);
  expect(corpus.holds({ format: "syslog", message: "down" })).toBe(false);
});
