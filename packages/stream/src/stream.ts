import type { BatchOptions } from "@gopipes/batch";
import type { BufferOptions } from "@gopipes/buffer";
import type { AttemptContext, CallContext, Key, Keyer, Pipeline, PipeOptions, SKIP } from "@gopipes/core";
import { checkFunction } from "@gopipes/core/author";
import { begin, type Collector, synchronous } from "./collector.js";
import * as collectors from "./collectors.js";
import * as combining from "./combining.js";
import * as joints from "./joints.js";
import * as operators from "./operators.js";
import {
  type Callback,
  checkStreamOptions,
  type MapOptions,
  type MergeMapOptions,
  type OperatorOptions,
  STREAM_OPTIONS,
  type StreamOptions,
  type SwitchMapOptions,
} from "./options.js";
import { type Joint, Plan } from "./plan.js";
import type { Comparable, Selected, Selector } from "./selector.js";
import { isSource, type ItemOf, type Origin, originOf, type StreamSource } from "./sources.js";
import type { MapWithOptions } from "./stateful.js";
import { Terminals } from "./terminals.js";
import type { StreamWindow } from "./window.js";

/** A string is left out, as in JavaScript's own `flatMap`: its characters are seldom what was meant. */
type Parts<T> = (Iterable<T | PromiseLike<T>> & object) | AsyncIterable<T>;
type SourceList = StreamSource<unknown>[];
type Tuple<S extends SourceList> = { [K in keyof S]: ItemOf<S[K]> };
type Own<Options> = Omit<Options, "name" | "signal" | "clock">;

const OPTION_NAMES = [...Object.keys(STREAM_OPTIONS), "concurrency"];

/**
 * Chained operators over any source. A stream starts when it is consumed, and is consumed once.
 * Callbacks may be async, and run one at a time unless `concurrency` says otherwise.
 *
 * @example
 * const sizes = await Stream.from(paths)
 *   .filter((path) => path.endsWith(".log"))
 *   .map((path) => stat(path), { concurrency: 8 })
 *   .sum("size");
 */
export class Stream<out T> extends Terminals<T> {
  /**
   * Several sources are merged. However the stream ends, it closes them: iterators are returned, streams
   * destroyed or cancelled, and pipelines stopped. Channels are only borrowed, and stay open.
   */
  static from<T>(...sources: StreamSource<T>[]): Stream<T>;
  static from<T>(...sourcesThenOptions: [...StreamSource<T>[], StreamOptions]): Stream<T>;
  static from<Sources extends StreamSource<unknown>[]>(
    ...sourcesOfSeveralTypes: Sources
  ): Stream<ItemOf<Sources[number]>>;
  static from<Sources extends StreamSource<unknown>[]>(
    ...sourcesOfSeveralTypesThenOptions: [...Sources, StreamOptions]
  ): Stream<ItemOf<Sources[number]>>;
  static from<T>(...given: unknown[]): Stream<T> {
    return Stream.#of(originOf, given, 1);
  }

  /**
   * Each source in turn. A source is not read until the one before it has ended, and is closed even if its
   * turn never comes.
   */
  static concat<S extends SourceList>(...sources: S): Stream<ItemOf<S[number]>>;
  static concat<S extends SourceList>(
    ...sourcesThenOptions: [...S, StreamOptions]
  ): Stream<ItemOf<S[number]>>;
  static concat(...given: unknown[]): Stream<unknown> {
    return Stream.#of(combining.concat, given);
  }

  /** Tuples of each source's nth item. It ends with the shortest, and drops what it has read of the others as `aborted`. */
  static zip<S extends SourceList>(...sources: S): Stream<Tuple<S>>;
  static zip<S extends SourceList>(...sourcesThenOptions: [...S, StreamOptions]): Stream<Tuple<S>>;
  static zip(...given: unknown[]): Stream<unknown> {
    return Stream.#of(combining.zip, given);
  }

  /** For each item, a tuple of every source's latest, once they all have one. */
  static combineLatest<S extends SourceList>(...sources: S): Stream<Tuple<S>>;
  static combineLatest<S extends SourceList>(...sourcesThenOptions: [...S, StreamOptions]): Stream<Tuple<S>>;
  static combineLatest(...given: unknown[]): Stream<unknown> {
    return Stream.#of(combining.combineLatest, given);
  }

  /** The first `sources` arguments are never taken for options. */
  static #of<T>(combine: (sources: unknown[]) => Origin, given: unknown[], sources = 0): Stream<T> {
    const options = given.length > sources && isOptions(given.at(-1)) ? (given.pop() as StreamOptions) : {};
    checkStreamOptions(options);
    return new Stream(new Plan(combine(given)).configure(options));
  }

  private constructor(plan: Plan) {
    super(plan);
  }

  /** Sets options for the whole stream, the operators before this call included. An earlier `signal` still counts. */
  with(options: StreamOptions): Stream<T> {
    checkStreamOptions(options);
    return new Stream(this.use().configure(options));
  }

  /** Puts a pipe in the stream. Pass `options` on to give it the stream's `clock`, `onError` and `onDrop`. */
  through<U>(
    connect: (prev: Pipeline<T>, options: PipeOptions<unknown>) => Pipeline<U> | PromiseLike<Pipeline<U>>,
  ): Stream<U> {
    return this.#then(joints.through(connect));
  }

  /** Returning `SKIP` filters the item. */
  map<U>(fn: Callback<T, U | typeof SKIP, AttemptContext>, options?: MapOptions<T>): Stream<U> {
    return this.#then(joints.configured(operators.map(fn), options, joints.MAP_OPTIONS));
  }

  /**
   * As `map`, by up to `concurrency` workers that each have a state of their own, such as a connection.
   * If `setup` throws, the stream fails.
   */
  mapWith<State, U>(
    setup: (context: CallContext) => State | PromiseLike<State>,
    fn: (item: T, state: State, context: CallContext) => U | typeof SKIP | PromiseLike<U | typeof SKIP>,
    options?: MapWithOptions<T, NoInfer<State>>,
  ): Stream<U> {
    return this.#then(joints.mapWith({ setup, fn }, options));
  }

  filter<S extends T>(
    test: (item: T, context: CallContext) => item is S,
    options?: OperatorOptions<T>,
  ): Stream<S>;
  filter(test: Callback<T, unknown>, options?: OperatorOptions<T>): Stream<T>;
  filter(test: Callback<T, unknown>, options?: OperatorOptions<T>): Stream<T> {
    return this.#then(joints.configured(operators.filter(test), options));
  }

  /** Calls `fn`, waits for it, and passes the item on. */
  tap(fn: Callback<T, unknown, AttemptContext>, options?: MapOptions<T>): Stream<T> {
    return this.#then(joints.configured(operators.tap(fn), options, joints.MAP_OPTIONS));
  }

  /** Reads what `fn` returns only as it is needed. With `concurrency`, each result is first read to its end. */
  flatMap<U>(fn: Callback<T, Parts<U>>, options?: OperatorOptions<T>): Stream<U> {
    return this.#then(...joints.flatMap(fn, options));
  }

  /** Reads what `fn` returns for up to `concurrency` items at once, and passes each value on as it comes. */
  mergeMap<U>(fn: Callback<T, Parts<U>>, options?: MergeMapOptions<T>): Stream<U> {
    return this.#then(...combining.mergeMap(fn, options));
  }

  /** Reads what `fn` returns until the next item comes. It then aborts that call's `signal`, and drops its item as `skipped`. */
  switchMap<U>(fn: Callback<T, Parts<U>>, options?: SwitchMapOptions<T>): Stream<U> {
    return this.#then(...combining.switchMap(fn, options));
  }

  /** If the stream fails before this point, it goes on with the source that `handler` returns. An abort is not caught. */
  catch<S extends StreamSource<unknown> & object = never>(
    handler: Callback<unknown, S>,
  ): Stream<T | ItemOf<S>> {
    return this.#then(combining.catching(handler));
  }

  /** Flattens one level. */
  flat<U>(this: Stream<Parts<U>>): Stream<U> {
    return this.#then(...joints.flatMap((parts) => parts, {}, "flat"));
  }

  /** Closes the sources as soon as it has its last item. */
  take(count: number): Stream<T> {
    return this.#then(operators.take(count));
  }

  /** Ends before the first item that fails `test`. That item is dropped as `aborted`. */
  takeWhile<S extends T>(test: (item: T, context: CallContext) => item is S): Stream<S>;
  takeWhile(test: Callback<T, unknown>): Stream<T>;
  takeWhile(test: Callback<T, unknown>): Stream<T> {
    return this.#then(operators.takeWhile(test, "takeWhile", true));
  }

  /** Ends before the first item that passes `test`. That item is dropped as `aborted`. */
  takeUntil(test: Callback<T, unknown>): Stream<T> {
    return this.#then(operators.takeWhile(test, "takeUntil", false));
  }

  drop(count: number): Stream<T> {
    return this.#then(operators.drop(count));
  }

  /** Starts at the first item that fails `test`. */
  dropWhile(test: Callback<T, unknown>): Stream<T> {
    return this.#then(operators.dropWhile(test, "dropWhile", true));
  }

  /** Starts at the first item that passes `test`. */
  dropUntil(test: Callback<T, unknown>): Stream<T> {
    return this.#then(operators.dropWhile(test, "dropUntil", false));
  }

  /** Keeps the first item of each key, which must be a primitive. It remembers every key; OnlyOncePipe forgets. */
  distinct(this: Stream<Key | Keyer<Key> | null | undefined>): Stream<T>;
  distinct<E>(this: Stream<E>, key: Selector<NoInfer<E>, Key>): Stream<T>;
  distinct(key?: unknown): Stream<T> {
    return this.#then(operators.distinct(key));
  }

  /** Drops an item whose key, by default the item itself, is `===` that of the item before it. */
  distinctUntilChanged<E>(this: Stream<E>, key?: Selector<NoInfer<E>>): Stream<T> {
    return this.#then(operators.distinctUntilChanged(key));
  }

  /** Passes an item once `ms` have passed with no newer one, or the stream ends. The others are `skipped`. */
  debounce(ms: number): Stream<T> {
    return this.#then(joints.debounce(ms));
  }

  /** Passes the latest new item every `ms`, and at the end. The others are `skipped`. */
  sample(ms: number): Stream<T> {
    return this.#then(joints.sample(ms));
  }

  /** Fails with a `TimeoutError` after waiting `ms` for an item. Time spent waiting for the reader does not count. */
  idleTimeout(ms: number): Stream<T> {
    return this.#then(joints.idleTimeout(ms));
  }

  intersperse<S>(separator: S): Stream<T | S> {
    return this.#then(joints.intersperse(separator));
  }

  /** The running total, after each item. */
  scan<R>(fn: (total: R, item: T, context: CallContext) => R | PromiseLike<R>, initial: R): Stream<R> {
    return this.#then(operators.scan(fn, { value: initial, started: true }, "scan"));
  }

  /** Lets what is before it run up to `size` items ahead of what is after it. */
  buffer(size: number, options?: Own<BufferOptions<T>>): Stream<T> {
    return this.#then(joints.buffer(size, options));
  }

  /** Arrays, none of them empty: of `size`, by time (`maxWait`), by a trigger (`until`), or one of everything. */
  batch(size = Infinity, options?: Own<BatchOptions<T>>): Stream<T[]> {
    return this.#then(joints.batch(size, options as BatchOptions<never> | undefined));
  }

  /** Gives each item with up to `before` items before it, and `after` after it. */
  window(before: number, after = before): Stream<StreamWindow<T>> {
    return this.#then(joints.window(before, after));
  }

  /** Collects each batch by itself. */
  collectEach<E, R>(this: Stream<Iterable<E>>, collector: Collector<E, R>): Stream<R> {
    return this.#eachBatch("collectEach", checkFunction("Stream.collectEach collector", collector));
  }

  groupEach<E, const K extends Selector<E>>(
    this: Stream<Iterable<E>>,
    key: K,
  ): Stream<Map<Selected<E, K>, E[]>> {
    return this.#eachBatch("groupEach", collectors.groupingBy<E, K>(key));
  }

  /** Least first, into a new array. */
  sortEach<E extends Comparable>(this: Stream<Iterable<E>>): Stream<E[]>;
  sortEach<E>(this: Stream<Iterable<E>>, by: Selector<NoInfer<E>, Comparable>): Stream<E[]>;
  sortEach(by?: unknown): Stream<unknown> {
    return this.#eachBatch("sortEach", collectors.sorting(by as never));
  }

  sumEach(this: Stream<Iterable<number>>): Stream<number>;
  sumEach<E>(this: Stream<Iterable<E>>, selector: Selector<NoInfer<E>, number>): Stream<number>;
  sumEach(selector?: unknown): Stream<number> {
    return this.#eachBatch("sumEach", collectors.summing(selector as never));
  }

  #eachBatch<E, R>(name: string, collector: Collector<E, R>): Stream<R> {
    const collect = (batch: Iterable<E>): R => {
      const gathering = begin(collector);
      for (const item of batch) synchronous("A collector's add", gathering.add(item));
      return gathering.result();
    };
    return this.#then(operators.map(collect, name));
  }

  /** The steps have checked their arguments by now, so a bad one leaves this stream as it was. */
  #then<U>(...steps: (operators.Operator | Joint)[]): Stream<U> {
    const plan = this.use();
    plan.steps.push(...steps);
    return new Stream(plan);
  }
}

/** An object with none of the options' names, such as a promise, is more likely a source gone wrong. */
function isOptions(value: unknown): boolean {
  if (typeof value !== "object" || value === null || isSource(value)) return false;
  const isEmpty = Object.getPrototypeOf(value) === Object.prototype && Object.keys(value).length === 0;
  return isEmpty || OPTION_NAMES.some((name) => name in value);
}
