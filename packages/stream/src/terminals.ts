import type { AttemptContext, CallContext, Report } from "@gopipes/core";
import { checkFunction, checkInteger, Fifo, refuse } from "@gopipes/core/author";
import { begin, type Collector, synchronous } from "./collector.js";
import * as collectors from "./collectors.js";
import { into, type StreamDestination } from "./into.js";
import { configured, MAP_OPTIONS } from "./joints.js";
import { failing, filter, type Operator, scan, take, tap } from "./operators.js";
import type { Callback, MapOptions } from "./options.js";
import type { Joint, Plan } from "./plan.js";
import type { Comparable, Selected, Selector } from "./selector.js";
import type { Fold } from "./steps.js";
import { StreamPipeline } from "./stream-pipeline.js";
import { signalOf, takeOptions, type TerminalOptions, withoutSignal } from "./terminal-options.js";

type Equals<T> = (item: T, expected: T) => boolean;

/**
 * The ways to run a stream to a result. Each settles once the sources have been closed. One that has
 * its answer before the end stops the stream there, and one that has no answer gives `undefined`.
 */
export abstract class Terminals<out T> extends StreamPipeline<T> {
  /** Runs the stream for its effects, and gives the counts of its stages. */
  drain(): Promise<Report>;
  drain(options?: TerminalOptions): Promise<Report>;
  drain(options?: TerminalOptions): Promise<Report> {
    return this.#run(options);
  }

  /** An item is acked when `fn` has finished with it. */
  async forEach(
    fn: Callback<T, unknown, AttemptContext>,
    options?: Omit<MapOptions<T>, "ordered"> & TerminalOptions,
  ): Promise<void> {
    const own = withoutSignal(options);
    const step = configured(tap(fn, "forEach"), own && { ...own, ordered: false }, MAP_OPTIONS);
    await this.#run({ signal: options?.signal }, step);
  }

  /**
   * Gives every item to each destination. A pipe or a writable stream is then ended and waited for,
   * or is told of the failure. A channel, like standard output, stays open.
   */
  into(
    ...destinationsThenOptions: [...StreamDestination<T>[], StreamDestination<T> | TerminalOptions]
  ): Promise<void>;
  into(...destinations: StreamDestination<T>[]): Promise<void>;
  async into(...given: unknown[]): Promise<void> {
    const options = takeOptions(given);
    const ending = into(given);
    await this.#plan(options).start(ending).result();
  }

  async collect<R>(collector: Collector<T, R>, options?: TerminalOptions): Promise<R> {
    const gathering = begin(checkFunction("Stream.collect collector", collector));
    await this.#run(
      options,
      tap((item) => synchronous("A collector's add", gathering.add(item)), "collect"),
    );
    return gathering.result();
  }

  toArray(): Promise<T[]>;
  toArray(options?: TerminalOptions): Promise<T[]>;
  toArray(options?: TerminalOptions): Promise<T[]> {
    return this.collect(collectors.toArray(), options);
  }

  /** A key that comes twice is an error, unless `merge` makes one value of the two. */
  toMap<const K extends Selector<T>>(key: K, options?: TerminalOptions): Promise<Map<Selected<T, K>, T>>;
  toMap<const K extends Selector<T>, const V extends Selector<T>>(
    key: K,
    value: V,
    options: TerminalOptions,
  ): Promise<Map<Selected<T, K>, Selected<T, V>>>;
  toMap<const K extends Selector<T>, const V extends Selector<T>>(
    key: K,
    value: V,
    merge?: (earlier: Selected<T, V>, later: Selected<T, V>) => Selected<T, V>,
    options?: TerminalOptions,
  ): Promise<Map<Selected<T, K>, Selected<T, V>>>;
  async toMap(key: Selector<T>, ...rest: unknown[]): Promise<unknown> {
    const options = takeOptions(rest);
    return this.collect(collectors.toMap(key, rest[0] as Selector<T>, rest[1] as undefined), options);
  }

  async groupBy<const K extends Selector<T>>(
    key: K,
    options?: TerminalOptions,
  ): Promise<Map<Selected<T, K>, T[]>> {
    return this.collect(collectors.groupingBy<T, K>(key), options);
  }

  /** With no `initial`, it starts from the first item. Options come only after `initial`, which can be any object. */
  reduce(fn: (total: T, item: T, context: CallContext) => T | PromiseLike<T>): Promise<T | undefined>;
  reduce<R>(
    fn: (total: R, item: T, context: CallContext) => R | PromiseLike<R>,
    initial: R,
    options?: TerminalOptions,
  ): Promise<R>;
  async reduce(
    fn: Fold,
    ...rest: [initial?: unknown, options?: TerminalOptions | undefined]
  ): Promise<unknown> {
    const total = { value: rest[0], started: rest.length > 0 };
    await this.#run(rest[1], scan(fn, total, "reduce"));
    return total.value;
  }

  count(): Promise<number>;
  count(options?: TerminalOptions): Promise<number>;
  count(options?: TerminalOptions): Promise<number> {
    return this.collect(collectors.counting(), options);
  }

  sum(this: Terminals<number>, options?: TerminalOptions): Promise<number>;
  sum<E>(
    this: Terminals<E>,
    selector: Selector<NoInfer<E>, number>,
    options?: TerminalOptions,
  ): Promise<number>;
  sum(...given: unknown[]): Promise<number> {
    return this.#collectBy(collectors.summing<T>, given);
  }

  average(this: Terminals<number>, options?: TerminalOptions): Promise<number | undefined>;
  average<E>(
    this: Terminals<E>,
    selector: Selector<NoInfer<E>, number>,
    options?: TerminalOptions,
  ): Promise<number | undefined>;
  average(...given: unknown[]): Promise<number | undefined> {
    return this.#collectBy(collectors.averaging<T>, given);
  }

  min(this: Terminals<Comparable>, options?: TerminalOptions): Promise<T | undefined>;
  min<E>(
    this: Terminals<E>,
    by: Selector<NoInfer<E>, Comparable>,
    options?: TerminalOptions,
  ): Promise<T | undefined>;
  min(...given: unknown[]): Promise<T | undefined> {
    return this.#collectBy((by) => collectors.minimizing<T>(by), given);
  }

  max(this: Terminals<Comparable>, options?: TerminalOptions): Promise<T | undefined>;
  max<E>(
    this: Terminals<E>,
    by: Selector<NoInfer<E>, Comparable>,
    options?: TerminalOptions,
  ): Promise<T | undefined>;
  max(...given: unknown[]): Promise<T | undefined> {
    return this.#collectBy((by) => collectors.maximizing<T>(by), given);
  }

  find<S extends T>(
    test: (item: T, context: CallContext) => item is S,
    options?: TerminalOptions,
  ): Promise<S | undefined>;
  find(test: Callback<T, unknown>, options?: TerminalOptions): Promise<T | undefined>;
  async find(test: Callback<T, unknown>, options?: TerminalOptions): Promise<T | undefined> {
    return (await this.#first(options, 1, filter(test, "find")))[0];
  }

  async some(test: Callback<T, unknown>, options?: TerminalOptions): Promise<boolean> {
    return (await this.#first(options, 1, filter(test, "some"))).length > 0;
  }

  async none(test: Callback<T, unknown>, options?: TerminalOptions): Promise<boolean> {
    return (await this.#first(options, 1, filter(test, "none"))).length === 0;
  }

  async every(test: Callback<T, unknown>, options?: TerminalOptions): Promise<boolean> {
    return (await this.#first(options, 1, failing(test, "every"))).length === 0;
  }

  first(count: number): Promise<T[]>;
  first(options?: TerminalOptions): Promise<T | undefined>;
  first(count: number, options?: TerminalOptions): Promise<T[]>;
  async first(...given: unknown[]): Promise<unknown> {
    const options = takeOptions(given);
    const count = given[0] as number | undefined;
    return count === undefined ? (await this.#first(options, 1))[0] : this.#first(options, count);
  }

  last(count: number): Promise<T[]>;
  last(options?: TerminalOptions): Promise<T | undefined>;
  last(count: number, options?: TerminalOptions): Promise<T[]>;
  async last(...given: unknown[]): Promise<unknown> {
    const options = takeOptions(given);
    const count = given[0] as number | undefined;
    const most = checkInteger("Stream.last count", count ?? 1, { min: 0, infinite: true });
    const kept = new Fifo<T>();
    const keep = (item: T): void => {
      kept.push(item);
      if (kept.length > most) kept.shift();
    };
    await this.#run(options, tap(keep, "last"));
    const items = Array.from({ length: kept.length }, () => kept.shift());
    return count === undefined ? items[0] : items;
  }

  /** Reads no further than the first difference. Items are compared as `includes` does, unless `equals` is given. */
  startsWith(prefix: readonly T[], equalsOrOptions: Equals<T> | TerminalOptions): Promise<boolean>;
  startsWith(prefix: readonly T[], equals?: Equals<T>, options?: TerminalOptions): Promise<boolean>;
  async startsWith(prefix: readonly T[], ...rest: unknown[]): Promise<boolean> {
    const options = takeOptions(rest);
    const equals = comparison("Stream.startsWith", prefix, rest[0]);
    let seen = 0;
    const differing = filter((item: T) => !equals(item, prefix[seen++]), "startsWith");
    const differences = await this.#first(options, 1, take(prefix.length), differing);
    return differences.length === 0 && seen === prefix.length;
  }

  endsWith(suffix: readonly T[], equalsOrOptions: Equals<T> | TerminalOptions): Promise<boolean>;
  endsWith(suffix: readonly T[], equals?: Equals<T>, options?: TerminalOptions): Promise<boolean>;
  async endsWith(suffix: readonly T[], ...rest: unknown[]): Promise<boolean> {
    const options = takeOptions(rest);
    const equals = comparison("Stream.endsWith", suffix, rest[0]);
    const items = await this.last(suffix.length, options);
    return items.length === suffix.length && items.every((item, index) => equals(item, suffix[index]));
  }

  async #collectBy<R>(collector: (selector: never) => Collector<T, R>, given: unknown[]): Promise<R> {
    const options = takeOptions(given);
    return this.collect(collector(given[0] as never), options);
  }

  async #first(options: TerminalOptions | undefined, count: number, ...before: Operator[]): Promise<T[]> {
    const items: T[] = [];
    await this.#run(
      options,
      ...before,
      take(count, "first"),
      tap((item: T) => items.push(item), "collect"),
    );
    return items;
  }

  async #run(options: TerminalOptions | undefined, ...steps: (Operator | Joint)[]): Promise<Report> {
    const plan = this.#plan(options);
    plan.steps.push(...steps);
    return plan.start("sink").result();
  }

  #plan(options: TerminalOptions | undefined): Plan {
    return this.use().configure({ signal: signalOf(options) });
  }
}

function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

function comparison(name: string, items: unknown, equals: unknown = sameValueZero): Equals<unknown> {
  if (!Array.isArray(items)) refuse(`${name} items`, "an array", items);
  return checkFunction(`${name} equals`, equals as Equals<unknown>);
}
