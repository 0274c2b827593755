import { type Suite, throughput } from "../suite.js";

const COUNT = 1_000_000;

const triple = (x: number): number => x * 3;
const isEven = (x: number): boolean => x % 2 === 0;
/** Depends on the order of the values, and stays a small integer. */
const digest = (total: number, x: number): number => (Math.imul(total, 31) + x) & 0x3fffffff;

function* numbers(count: number): Generator<number> {
  for (let i = 0; i < count; i++) yield i;
}

type Job = (count: number) => Promise<unknown>;

/** Each loads its own library, and no other. The peers also get to use their own `range`, with no iterator. */
export const JOBS: Readonly<Record<string, () => Promise<Job>>> = {
  async gopipes() {
    const { Stream } = await import("@gopipes/stream");
    return (count) => Stream.from(numbers(count)).map(triple).filter(isEven).reduce(digest, 0);
  },
  RxJS: () => withRxjs(false),
  "RxJS, from its range": () => withRxjs(true),
  "Effect Stream": () => withEffect(false),
  "Effect Stream, from its range": () => withEffect(true),
};

async function withRxjs(ownRange: boolean): Promise<Job> {
  const { filter, from, lastValueFrom, map, range, reduce } = await import("rxjs");
  return (count) => {
    const source = ownRange ? range(0, count) : from(numbers(count));
    return lastValueFrom(source.pipe(map(triple), filter(isEven), reduce(digest, 0)));
  };
}

async function withEffect(ownRange: boolean): Promise<Job> {
  const [Effect, Stream] = await Promise.all([import("effect/Effect"), import("effect/Stream")]);
  return (count) => {
    const source = ownRange ? Stream.range(0, count - 1) : Stream.fromIterable(numbers(count));
    return Effect.runPromise(
      source.pipe(
        Stream.map(triple),
        Stream.filter(isEven),
        Stream.runFold(() => 0, digest),
      ),
    );
  };
}

export const suite: Suite = {
  title: "Map, filter and reduce over a million items from a generator",
  unit: "million items a second",
  baseline: "RxJS",
  contenders: Object.fromEntries(
    Object.entries(JOBS).map(([name, load]) => [name, async () => throughput(COUNT, await load())]),
  ),
};
