import type { CallContext, Report } from "@gopipes/core";
import { checkFunction, checkInteger, Fifo, refuse } from "@gopipes/core/author";
import { begin, type Collector, synchronous } from "./collector.js";
import * as collectors from "./collectors.js";
import { into, type StreamDestination } from "./into.js";
import { configured } from "./joints.js";
import { failing, filter, type Operator, scan, take, tap } from "./operators.js";
import type { Callback, OperatorOptions } from "./options.js";
import type { Joint } from "./plan.js";
import type { Comparable, Selected, Selector } from "./selector.js";
import type { Fold } from "./steps.js";
import { StreamPipeline } from "./stream-pipeline.js";

type Equals<T> = (item: T, expected: T) => boolean;

/**
 * The ways to run a stream to a result. Each settles once the sources have been closed. One that has
 * its answer before the end stops the stream there, and one that has no answer gives `undefined`.
 */
export abstract class Terminals<out T> extends StreamPipeline<T> {
  /** Runs the stream for its effects, and gives the counts of its stages. */
  drain(): Promise<Report> {
    return this.#run();
  }

  /** An item is acked when `fn` has finished with it. */
  async forEach(fn: Callback<T, unknown>, options?: Omit<OperatorOptions<T>, "ordered">): Promise<void> {
    await this.#run(configured(tap(fn, "forEach"), options && { ...options, ordered: false }));
  }

  /**
   * Gives every item to each destination. A pipe or a writable stream is then ended and waited for,
   * or is told of the failure. A channel, like standard output, stays open.
   */
  async into(...destinations: StreamDestination<T>[]): Promise<void> {
    const ending = into(destinations);
    await this.use().start(ending).result();
  }

  async collect<R>(collector: Collector<T, R>): Promise<R> {
    const gathering = begin(checkFunction("Stream.collect collector", collector));
    await this.#run(tap((item) => synchronous("A collector's add", gathering.add(item)), "collect"));
    return gathering.result();
  }

  toArray(): Promise<T[]> {
    return this.collect(collectors.toArray());
  }

  /** A key that comes twice is an error, unless `merge` makes one value of the two. */
  toMap<const K extends Selector<T>>(key: K): Promise<Map<Selected<T, K>, T>>;
  toMap<const K extends Selector<T>, const V extends Selector<T>>(
    key: K,
    value: V,
    merge?: (earlier: Selected<T, V>, later: Selected<T, V>) => Selected<T, V>,
  ): Promise<Map<Selected<T, K>, Selected<T, V>>>;
  async toMap(key: Selector<T>, value?: Selector<T>, merge?: unknown): Promise<unknown> {
    return this.collect(collectors.toMap(key, value as Selector<T>, merge as undefined));
  }

  async groupBy<const K extends Selector<T>>(key: K): Promise<Map<Selected<T, K>, T[]>> {
    return this.collect(collectors.groupingBy<T, K>(key));
  }

  /** With no `initial`, it starts from the first item. */
  reduce(fn: (total: T, item: T, context: CallContext) => T | PromiseLike<T>): Promise<T | undefined>;
  reduce<R>(fn: (total: R, item: T, context: CallContext) => R | PromiseLike<R>, initial: R): Promise<R>;
  async reduce(fn: Fold, ...initial: unknown[]): Promise<unknown> {
    const total = { value: initial[0], started: initial.length > 0 };
    await this.#run(scan(fn, total, "reduce"));
    return total.value;
  }

  count(): Promise<number> {
    return this.collect(collectors.counting());
  }

  sum(this: Terminals<number>): Promise<number>;
  sum<E>(this: Terminals<E>, selector: Selector<NoInfer<E>, number>): Promise<number>;
  async sum(selector?: unknown): Promise<number> {
    return this.collect(collectors.summing<T>(selector as never));
  }

  average(this: Terminals<number>): Promise<number | undefined>;
  average<E>(this: Terminals<E>, selector: Selector<NoInfer<E>, number>): Promise<number | undefined>;
  async average(selector?: unknown): Promise<number | undefined> {
    return this.collect(collectors.averaging<T>(selector as never));
  }

  min(this: Terminals<Comparable>): Promise<T | undefined>;
  min<E>(this: Terminals<E>, by: Selector<NoInfer<E>, Comparable>): Promise<T | undefined>;
  async min(by?: unknown): Promise<T | undefined> {
    return this.collect(collectors.minimizing<T>(by as never));
  }

  max(this: Terminals<Comparable>): Promise<T | undefined>;
  max<E>(this: Terminals<E>, by: Selector<NoInfer<E>, Comparable>): Promise<T | undefined>;
  async max(by?: unknown): Promise<T | undefined> {
    return this.collect(collectors.maximizing<T>(by as never));
  }

  find<S extends T>(test: (item: T, context: CallContext) => item is S): Promise<S | undefined>;
  find(test: Callback<T, unknown>): Promise<T | undefined>;
  async find(test: Callback<T, unknown>): Promise<T | undefined> {
    return (await this.#first(1, filter(test, "find")))[0];
  }

  async some(test: Callback<T, unknown>): Promise<boolean> {
    return (await this.#first(1, filter(test, "some"))).length > 0;
  }

  async none(test: Callback<T, unknown>): Promise<boolean> {
    return (await this.#first(1, filter(test, "none"))).length === 0;
  }

  async every(test: Callback<T, unknown>): Promise<boolean> {
    return (await this.#first(1, failing(test, "every"))).length === 0;
  }

  first(): Promise<T | undefined>;
  first(count: number): Promise<T[]>;
  async first(count?: number): Promise<unknown> {
    return count === undefined ? (await this.#first(1))[0] : this.#first(count);
  }

  last(): Promise<T | undefined>;
  last(count: number): Promise<T[]>;
  async last(count?: number): Promise<unknown> {
    const most = checkInteger("Stream.last count", count ?? 1, { min: 0, infinite: true });
    const kept = new Fifo<T>();
    const keep = (item: T): void => {
      kept.push(item);
      if (kept.length > most) kept.shift();
    };
    await this.#run(tap(keep, "last"));
    const items = Array.from({ length: kept.length }, () => kept.shift());
    return count === undefined ? items[0] : items;
  }

  /** Reads no further than the first difference. Items are compared as `includes` does, unless `equals` is given. */
  async startsWith(prefix: readonly T[], equals: Equals<T> = sameValueZero): Promise<boolean> {
    checkComparison("Stream.startsWith", prefix, equals);
    let seen = 0;
    const differing = filter((item: T) => !equals(item, prefix[seen++] as T), "startsWith");
    const differences = await this.#first(1, take(prefix.length), differing);
    return differences.length === 0 && seen === prefix.length;
  }

  async endsWith(suffix: readonly T[], equals: Equals<T> = sameValueZero): Promise<boolean> {
    checkComparison("Stream.endsWith", suffix, equals);
    const items = await this.last(suffix.length);
    return items.length === suffix.length && items.every((item, index) => equals(item, suffix[index] as T));
  }

  async #first(count: number, ...before: Operator[]): Promise<T[]> {
    const items: T[] = [];
    await this.#run(
      ...before,
      take(count, "first"),
      tap((item: T) => items.push(item), "collect"),
    );
    return items;
  }

  async #run(...steps: (Operator | Joint)[]): Promise<Report> {
    const plan = this.use();
    plan.steps.push(...steps);
    return plan.start("sink").result();
  }
}

function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

function checkComparison(name: string, items: unknown, equals: unknown): void {
  if (!Array.isArray(items)) refuse(`${name} items`, "an array", items);
  checkFunction(`${name} equals`, equals);
}
