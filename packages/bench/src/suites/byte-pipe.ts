import { once } from "node:events";
import { PassThrough, Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { bytePipe } from "@gopipes/io";
import { type Run, type Suite, throughput } from "../suite.js";

const CHUNK = Buffer.alloc(65_536);
const BYTES = 3_000_000 * CHUNK.length;

type Connect = () => { readonly reader: Readable; readonly writer: Writable };

function passThrough(): ReturnType<Connect> {
  const stream = new PassThrough();
  return { reader: stream, writer: stream };
}

async function alone(connect: Connect, bytes: number): Promise<number> {
  const { reader, writer } = connect();
  let received = 0;
  await once(
    reader.on("data", (chunk: Buffer) => (received += chunk.length)),
    "resume",
  );
  for (let sent = 0; sent < bytes; sent += CHUNK.length)
    if (!writer.write(CHUNK)) await once(writer, "drain");
  writer.end();
  await finished(reader);
  return received;
}

async function betweenStreams(connect: Connect, bytes: number): Promise<number> {
  let sent = 0;
  let received = 0;
  const source = new Readable({
    read() {
      this.push((sent += CHUNK.length) <= bytes ? CHUNK : null);
    },
  });
  const sink = new Writable({
    write(chunk: Buffer, _, done) {
      received += chunk.length;
      done();
    },
  });
  const { reader, writer } = connect();
  source.pipe(writer);
  await finished(reader.pipe(sink));
  return received;
}

/** Neither contender copies, so this is the cost of handing a chunk over. */
function suiteOf(title: string, move: typeof alone): Suite {
  const run = (connect: Connect): Promise<Run> => throughput(BYTES, (bytes) => move(connect, bytes));
  return {
    title,
    unit: "MB a second",
    baselines: ["PassThrough"],
    contenders: { "gopipes bytePipe": () => run(bytePipe), PassThrough: () => run(passThrough) },
  };
}

export const suite = suiteOf("Chunks of 64 KiB, from write() to a data listener", alone);
export const piped = suiteOf("Chunks of 64 KiB, piped from a stream and to a stream", betweenStreams);
