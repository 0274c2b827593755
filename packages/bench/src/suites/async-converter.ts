import { Readable } from "node:stream";
import { ConverterPipe } from "@gopipes/converter";
import { GeneratorPipe } from "@gopipes/generator";
import { pMapIterable } from "p-map";
import { type Run, type Suite, throughput } from "../suite.js";
import { Digest, numbers } from "../work.js";

const COUNT = 1_000_000;
const concurrency = 16;

const step = (x: number): Promise<number> => Promise.resolve(x + 1);

function contender(map: (source: Iterable<number>) => AsyncIterable<number>): () => Promise<Run> {
  return () =>
    throughput(COUNT, async (count) => {
      const digest = new Digest();
      for await (const x of map(numbers(count))) digest.add(x);
      return digest.value;
    });
}

export const suite: Suite = {
  title: "An async converter, 16 in flight and in order, read with for await",
  unit: "million items a second",
  baselines: ["Readable.map", "pMapIterable"],
  contenders: {
    gopipes: contender((source) =>
      ConverterPipe.newWithPipeline(GeneratorPipe.from(source), step, { concurrency }),
    ),
    pMapIterable: contender((source) => pMapIterable(source, step, { concurrency })),
    "Readable.map": contender((source) => Readable.from(source).map(step, { concurrency })),
  },
};
