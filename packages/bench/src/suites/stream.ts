import { type Run, type Suite, throughput } from "../suite.js";

const COUNT = 1_000_000;

const triple = (x: number): number => x * 3;
const isEven = (x: number): boolean => x % 2 === 0;
/** Depends on the order of the values, and stays a small integer. */
const digest = (total: number, x: number): number => (Math.imul(total, 31) + x) & 0x3fffffff;

export function* numbers(count: number): Generator<number> {
  for (let i = 0; i < count; i++) yield i;
}

type Job = (source: Iterable<number>) => Promise<unknown>;

/** Each loads its own library, and no other. */
export const JOBS = {
  async gopipes(): Promise<Job> {
    const { Stream } = await import("@gopipes/stream");
    return (source) => Stream.from(source).map(triple).filter(isEven).reduce(digest, 0);
  },
  async RxJS(): Promise<Job> {
    const { filter, from, lastValueFrom, map, reduce } = await import("rxjs");
    return (source) => lastValueFrom(from(source).pipe(map(triple), filter(isEven), reduce(digest, 0)));
  },
  async "Effect Stream"(): Promise<Job> {
    const [Effect, Stream] = await Promise.all([import("effect/Effect"), import("effect/Stream")]);
    const fold = Stream.runFold(() => 0, digest);
    return (source) =>
      Effect.runPromise(Stream.fromIterable(source).pipe(Stream.map(triple), Stream.filter(isEven), fold));
  },
};

function reading(what: string, source: (count: number) => Iterable<number>): Suite {
  const contender = (load: () => Promise<Job>) => async (): Promise<Run> => {
    const job = await load();
    return throughput(COUNT, (count) => job(source(count)));
  };
  return {
    title: `Map, filter and reduce over a million items from ${what}`,
    unit: "million items a second",
    baselines: ["RxJS", "Effect Stream"],
    contenders: Object.fromEntries(Object.entries(JOBS).map(([name, load]) => [name, contender(load)])),
  };
}

export function fromGenerator(): Suite {
  return reading("a generator", numbers);
}

/** The peers also get to count by themselves, which is their best case: it needs no iterator. */
export function fromArray(): Suite {
  const all = [...numbers(COUNT)];
  const suite = reading("an array", (count) => (count === COUNT ? all : all.slice(0, count)));
  const ranges = {
    async "RxJS, from its range"(): Promise<Run> {
      const { filter, lastValueFrom, map, range, reduce } = await import("rxjs");
      return throughput(COUNT, (count) =>
        lastValueFrom(range(0, count).pipe(map(triple), filter(isEven), reduce(digest, 0))),
      );
    },
    async "Effect Stream, from its range"(): Promise<Run> {
      const [Effect, Stream] = await Promise.all([import("effect/Effect"), import("effect/Stream")]);
      const fold = Stream.runFold(() => 0, digest);
      return throughput(COUNT, (count) =>
        Effect.runPromise(Stream.range(0, count - 1).pipe(Stream.map(triple), Stream.filter(isEven), fold)),
      );
    },
  };
  return { ...suite, contenders: { ...suite.contenders, ...ranges } };
}
