import { once } from "node:events";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { jsonLines, StreamReadPipe } from "@gopipes/io";
import { ConsumePipe } from "@gopipes/null-consume";
import { type Run, type Suite, throughput } from "../suite.js";

const COUNT = 1_000_000;
const DISTINCT = 20_000;
const CHUNK_SIZE = 65_536;

interface Entry {
  readonly id: number;
  readonly message: string;
}

type Read = (input: Readable, use: (entry: Entry) => void) => Promise<unknown>;

const READERS: Readonly<Record<string, Read>> = {
  "gopipes, to a ConsumePipe": (input, use) =>
    ConsumePipe.newWithPipeline(StreamReadPipe.new(input, jsonLines<Entry>()), use).done,
  async "gopipes, for await"(input, use) {
    for await (const entry of StreamReadPipe.new(input, jsonLines<Entry>())) use(entry);
  },
  "readline, line events": (input, use) =>
    once(
      createInterface({ input }).on("line", (line) => use(JSON.parse(line) as Entry)),
      "close",
    ),
  async "readline, for await"(input, use) {
    for await (const line of createInterface({ input })) use(JSON.parse(line) as Entry);
  },
};

function* chunks(count: number): Generator<Buffer> {
  for (let lines = 0; lines < count; lines += DISTINCT)
    for (let at = 0; at < text.length; at += CHUNK_SIZE) yield text.subarray(at, at + CHUNK_SIZE);
}

const entries = Array.from({ length: DISTINCT }, (_, id) => {
  const message = `GET /items/${id} answered 200`;
  return `${JSON.stringify({ id, host: `web-${id % 50}`, level: "info", ms: id % 997, message })}\n`;
});
const text = Buffer.from(entries.join(""));

function run(read: Read): Promise<Run> {
  return throughput(COUNT, async (count) => {
    let digest = 0;
    await read(Readable.from(chunks(count), { objectMode: false }), ({ id, message }) => {
      digest = (Math.imul(digest, 31) + id + message.length) & 0x3fffffff;
    });
    return digest;
  });
}

export const suite: Suite = {
  title: `JSON lines of about ${Math.round(text.length / DISTINCT)} bytes each`,
  unit: "million lines a second",
  baselines: ["readline, line events", "readline, for await"],
  contenders: Object.fromEntries(Object.entries(READERS).map(([name, read]) => [name, () => run(read)])),
};
