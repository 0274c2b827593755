import { Readable, Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { type Suite, throughput } from "../suite.js";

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

/** Depends on the order of the values, and stays a small integer. */
class Digest {
  value = 0;
  readonly add = (x: number): void => {
    this.value = (Math.imul(this.value, 31) + x) & 0x3fffffff;
  };
}

function* numbers(count: number): Generator<number> {
  for (let i = 0; i < count; i++) yield i;
}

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
    (step) => new Transform({ objectMode: true, transform: (x: number, _, done) => done(null, step(x)) }),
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

export const suite: Suite = {
  title: "Five synchronous converters, to a synchronous consumer",
  unit: "million items a second",
  baseline: "Node streams",
  contenders: {
    "gopipes, from a loop": () => throughput(COUNT, fromLoop),
    "gopipes, from a Generator": () =>
      throughput(COUNT, (count) => consume(GeneratorPipe.from(numbers(count)), STEPS)),
    "Node streams": () => throughput(COUNT, nodeStreams),
  },
};
