import { Readable, Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { from, map, type Observable } from "rxjs";
import streamx from "streamx";
import { type Suite, throughput } from "../suite.js";
import { Digest, numbers } from "../work.js";

const COUNT = 5_000_000;

type Step = (x: number) => number;

/** Five functions rather than one five times, so that no contender gets to inline them all. */
const STEPS: readonly [Step, ...Step[]] = [
  (x) => x + 1,
  (x) => x + 2,
  (x) => x + 3,
  (x) => x + 4,
  (x) => x + 5,
];

async function consume(source: Pipeline<number>, steps: readonly Step[]): Promise<number> {
  const digest = new Digest();
  const last = steps.reduce<Pipeline<number>>(
    (prev, step) => ConverterPipe.newWithPipeline(prev, step),
    source,
  );
  await ConsumePipe.newWithPipeline(last, digest.add).done;
  return digest.value;
}

async function fromLoop(count: number): Promise<number> {
  const [step, ...rest] = STEPS;
  const first = ConverterPipe.new(step);
  const result = consume(first, rest);
  for (let i = 0; i < count; i++) if (!first.inChan.trySend(i)) await first.inChan.send(i);
  first.inChan.close();
  return result;
}

async function nodeStreams(count: number): Promise<number> {
  const digest = new Digest();
  let next = 0;
  // A loop that pushes is Node's quickest source: `Readable.from` is slower.
  const source = new Readable({
    objectMode: true,
    read() {
      while (next < count) if (!this.push(next++)) return;
      this.push(null);
    },
  });
  const stages = STEPS.map(
    (step) =>
      new Transform({ objectMode: true, transform: (x: number, _, done) => done(null, step(x as number)) }),
  );
  const sink = new Writable({
    objectMode: true,
    write(x: number, _, done) {
      digest.add(x);
      done();
    },
  });
  await pipeline([source, ...stages, sink]);
  return digest.value;
}

async function streamxStreams(count: number): Promise<number> {
  const digest = new Digest();
  let next = 0;
  const source = new streamx.Readable({
    read(done) {
      while (next < count) if (!this.push(next++)) return done(null);
      this.push(null);
      done(null);
    },
  });
  const stages = STEPS.map(
    (step) => new streamx.Transform({ transform: (x, done) => done(null, step(x as number)) }),
  );
  const sink = new streamx.Writable({
    write(x, done) {
      digest.add(x as number);
      done(null);
    },
  });
  const { pipelinePromise } = streamx as unknown as {
    pipelinePromise(this: void, ...streams: object[]): Promise<void>;
  };
  await pipelinePromise(source, ...stages, sink);
  return digest.value;
}

async function rxjs(count: number): Promise<number> {
  const digest = new Digest();
  await STEPS.reduce<Observable<number>>((prev, step) => prev.pipe(map(step)), from(numbers(count))).forEach(
    digest.add,
  );
  return digest.value;
}

export const suite: Suite = {
  title: "Five synchronous converters, to a synchronous consumer",
  unit: "million items a second",
  baselines: ["Node streams", "streamx", "RxJS, with no backpressure"],
  contenders: {
    "gopipes, from a loop": () => throughput(COUNT, fromLoop),
    "gopipes, from a Generator": () =>
      throughput(COUNT, (count) => consume(GeneratorPipe.from(numbers(count)), STEPS)),
    "Node streams": () => throughput(COUNT, nodeStreams),
    streamx: () => throughput(COUNT, streamxStreams),
    "RxJS, with no backpressure": () => throughput(COUNT, rxjs),
  },
};
