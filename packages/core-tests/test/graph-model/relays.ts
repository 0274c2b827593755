// The model's pipes with one input and one output. A new pipe joins the model with an entry here.
import { BatchPipe } from "@gopipes/batch";
import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe, FlatMapPipe, SKIP } from "@gopipes/converter";
import type { Pipeline, PipeOptions } from "@gopipes/core";
import { OnlyOncePipe } from "@gopipes/only-once";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { Stream, type StreamOptions } from "@gopipes/stream";
import { DebouncePipe, IdleTimeoutPipe, SamplePipe } from "@gopipes/timing";
import { type Calling, calling } from "./calling.js";
import { Take, type Value } from "./pipes.js";
import { numberOf, type Output, type Site } from "./site.js";

type Relay = (prev: Output, site: Site, overflow: "block" | "drop-oldest" | "drop-newest") => Output;

const key = (value: Value) => numberOf(value) % 3;

/** The atoms in a batch or a tuple. */
const atomsOf = (value: unknown): Value => [value].flat(2).filter((atom) => typeof atom === "string");

/** For pipes whose items are batches or tuples of the model's values. */
function wrapped({ options: { clock, onDrop } }: Site) {
  return {
    clock,
    onDrop: (value, reason) => onDrop?.(atomsOf(value), reason),
  } satisfies PipeOptions<unknown>;
}

const unwrap = (prev: Pipeline<unknown>, site: Site) =>
  ConverterPipe.newWithPipeline(prev, atomsOf, { ...wrapped(site), name: site.place.name }) as Output;

const converter =
  (how: Calling): Relay =>
  (prev, site) => {
    const { call, options } = calling(site, how);
    return ConverterPipe.newWithPipeline(prev, call, { ...options, ordered: site.n !== 2 });
  };

const streamed =
  (make: (prev: Output, options: StreamOptions, site: Site) => Pipeline<unknown>): Relay =>
  (prev, site) =>
    unwrap(make(prev, wrapped(site), site), site);

const combined: typeof streamed = (make) =>
  streamed((prev, options, site) => ((site.oracle.closeTroubles = true), make(prev, options, site)));

/** Makes `n - 1` values of each. */
function splitting({ place, n, enter }: Site) {
  place.parts = (atom) => Array.from({ length: n - 1 }, (_, part) => `${atom}.${part}`);
  return (value: Value): Value[] => (
    enter(),
    Array.from({ length: n - 1 }, (_, part) => value.map((atom) => `${atom}.${part}`))
  );
}

function* zeros() {
  for (;;) yield 0;
}

export const RELAYS = {
  sync: (prev, { enter, options }) =>
    ConverterPipe.newWithPipeline(prev, (value) => (enter(), value), options),
  filter: (prev, { n, options }) =>
    ConverterPipe.newWithPipeline(prev, (value) => (numberOf(value) % (n + 1) ? value : SKIP), options),
  throws: converter({ throws: true }),
  fails: converter({ throws: true, fails: true }),
  slow: converter({ slow: true }),
  "slow, throws": converter({ slow: true, throws: true }),
  "slow, fails": converter({ slow: true, throws: true, fails: true }),
  "retries, throws": converter({ slow: true, retries: true, throws: true }),
  "retries, fails": converter({ slow: true, retries: true, throws: true, fails: true }),
  "flat map": (prev, site) => FlatMapPipe.newWithPipeline(prev, splitting(site), site.options),
  batch: (prev, site) => {
    const keyed = site.n % 2 ? { key, maxKeys: 2 } : {};
    return unwrap(
      BatchPipe.newWithPipeline(prev, site.n + 1, { ...site.options, ...keyed, maxWait: 3 }),
      site,
    );
  },
  buffer: (prev, { n, options }, overflow) => BufferPipe.newWithPipeline(prev, n, { ...options, overflow }),
  once: (prev, { n, options }) =>
    OnlyOncePipe.newWithPipeline(prev, n, { ...options, key: (value) => numberOf(value) >> 1 }),
  take: (prev, { n, options, oracle }) => ((oracle.troubled = true), Take.after(prev, 2 * n, options)),
  limiter: (prev, { n, options }) => {
    const keyed = n > 1 ? { key, maxPerKey: 2, maxHeld: 4 } : {};
    const pipe = RateLimiterPipe.newWithPipeline(prev, 200 * n, 1, { ...options, ...keyed });
    if (n % 2) pipe.pause(7);
    return pipe;
  },
  debounce: (prev, { n, options }) => DebouncePipe.newWithPipeline(prev, n, options),
  sample: (prev, { n, options }) => SamplePipe.newWithPipeline(prev, n, options),
  "idle timeout": (prev, { n, options, oracle }) => (
    (oracle.troubled = true),
    IdleTimeoutPipe.newWithPipeline(prev, 3 * n, options)
  ),
  distinctUntilChanged: streamed((prev, options) => Stream.from(prev, options).distinctUntilChanged(key)),
  mergeMap: streamed((prev, options, site) => {
    const split = splitting(site);
    return Stream.from(prev, options).mergeMap((value) => split(value).values(), { concurrency: 2 });
  }),
  switchMap: streamed((prev, options, { clock, n, enter }) =>
    Stream.from(prev, options).switchMap((value) => (enter(), clock.sleep(n).then(() => [value]))),
  ),
  catch: streamed((prev, options) => Stream.from(prev, options).catch((error) => Promise.reject(error))),
  concat: combined((prev, options) => Stream.concat([], prev, options)),
  zip: combined((prev, options) => Stream.zip(prev, zeros(), options)),
  combineLatest: combined((prev, options) => Stream.combineLatest([0], prev, options)),
} satisfies Record<string, Relay>;
