// Compiled, never run. An `@ts-expect-error` above a line that compiles is itself an error.
import { Channel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { type Pipeline, SKIP } from "@gopipes/core";
import { ConsumePipe } from "@gopipes/null-consume";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { expectTypeOf } from "vitest";
import { Collectors, Stream } from "../../src/index.js";

const { counting, filtering, groupingBy, mapping, maximizing, summing, toArray, toMap } = Collectors;

// More than twenty operators, and no annotation.
const long = await Stream.from(["1,a", "2,b"])
  .map((line) => line.split(","))
  .map(([id, name]) => (name === undefined ? undefined : { id: Number(id), name }))
  .filter((row) => row !== undefined)
  .tap((row) => row.name.length)
  .distinct("id")
  .dropWhile(({ id }) => id < 0)
  .takeUntil(({ name }) => name === "")
  .map(async (row) => (row.id > 9 ? SKIP : { ...row, at: new Date() }), { concurrency: 4 })
  .mapWith(
    async () => new Set([1]),
    (row, seen) => ({ ...row, known: seen.has(row.id) }),
  )
  .through((prev) => RateLimiterPipe.newWithPipeline(prev, 10, 1))
  .buffer(8)
  .batch(3, { until: (row) => row.known })
  .sortEach("at")
  .flat()
  .window(1)
  .flatMap(({ item, before }) => before.map((other) => item.id - other.id))
  .scan((sums, gap) => [...sums, gap], [0])
  .sumEach()
  .intersperse("and")
  .filter((part) => typeof part === "number")
  .through((prev) => ConverterPipe.newWithPipeline(prev, (n) => ({ even: n % 2 === 0, text: n.toFixed() })))
  .drop(1)
  .take(5)
  .collect(
    groupingBy(
      "even",
      mapping((row) => row.text, toArray()),
    ),
  );
expectTypeOf(long).toEqualTypeOf<Map<boolean, string[]>>();

declare const numbers: Stream<number>;
declare const rows: Stream<{ city: string; rain: number }>;
declare const pairs: Stream<[string, number]>;
declare const pipeline: Pipeline<Date>;
declare const web: ReadableStream<bigint>;
declare const signal: AbortSignal;

expectTypeOf(Stream.from(new Channel<number>(), [1], { signal })).toEqualTypeOf<Stream<number>>();
expectTypeOf(Stream.from([Promise.resolve(1)])).toEqualTypeOf<Stream<number>>();
expectTypeOf(Stream.from(pipeline)).toEqualTypeOf<Stream<Date>>();
expectTypeOf(Stream.from(web)).toEqualTypeOf<Stream<bigint>>();
expectTypeOf(Stream.from(["a"], numbers, pipeline)).toEqualTypeOf<Stream<string | number | Date>>();
expectTypeOf(Stream.from(["a"], numbers, { signal })).toEqualTypeOf<Stream<string | number>>();
expectTypeOf(Stream.from<string>((output) => output.send("a"))).toEqualTypeOf<Stream<string>>();
expectTypeOf(ConverterPipe.newWithPipeline(numbers, (n) => n.toFixed())).toEqualTypeOf<
  ConverterPipe<number, string>
>();

expectTypeOf(await numbers.first()).toEqualTypeOf<number | undefined>();
expectTypeOf(await numbers.last(2)).toEqualTypeOf<number[]>();
expectTypeOf(await rows.toMap("city", "rain", (a, b) => a + b)).toEqualTypeOf<Map<string, number>>();
expectTypeOf(await pairs.groupBy(0)).toEqualTypeOf<Map<string, [string, number][]>>();
expectTypeOf(await rows.collect(groupingBy((row) => row.rain > 0, toMap("city", "rain")))).toEqualTypeOf<
  Map<boolean, Map<string, number>>
>();
expectTypeOf(
  await rows.collect(
    groupingBy(
      "city",
      filtering((row) => row.rain > 0, counting()),
    ),
  ),
).toEqualTypeOf<Map<string, number>>();
expectTypeOf(await rows.collect(groupingBy("city", maximizing("rain")))).toEqualTypeOf<
  Map<string, { city: string; rain: number } | undefined>
>();

// @ts-expect-error: not a number
void rows.sum("city");
// @ts-expect-error: not a number
void pairs.batch().sumEach(0);
// @ts-expect-error: not a number, in a nested collector
void rows.collect(groupingBy("city", summing("city")));
// @ts-expect-error: no such property
void rows.groupBy("snow");
// @ts-expect-error: objects have no order
void rows.max();
// @ts-expect-error: objects need a key
void rows.distinct();
// @ts-expect-error: nothing to flatten
void numbers.flat();
// @ts-expect-error: a string is not taken for its characters
void numbers.flatMap((n) => n.toFixed());
// @ts-expect-error: a channel of another type
void numbers.into(new Channel<string>());
// @ts-expect-error: a pipe of another type
void numbers.into(ConsumePipe.new((text: string) => text));

// Several sources give a tuple, or a union.
const names = new Channel<string>();
expectTypeOf(Stream.zip([1], names, Stream.from([true]))).toEqualTypeOf<Stream<[number, string, boolean]>>();
expectTypeOf(Stream.zip([1], names, { signal })).toEqualTypeOf<Stream<[number, string]>>();
expectTypeOf(Stream.combineLatest([Promise.resolve(1)], names)).toEqualTypeOf<Stream<[number, string]>>();
expectTypeOf(Stream.combineLatest(...Array.of(names))).toEqualTypeOf<Stream<string[]>>();
expectTypeOf(Stream.concat([1], names, { signal })).toEqualTypeOf<Stream<number | string>>();
expectTypeOf(Stream.from([1]).catch(async () => names)).toEqualTypeOf<Stream<number | string>>();
expectTypeOf(Stream.from([1]).catch(() => [])).toEqualTypeOf<Stream<number>>();
expectTypeOf(Stream.from([1]).catch((error) => Promise.reject(error))).toEqualTypeOf<Stream<number>>();
expectTypeOf(Stream.from([1]).switchMap(async (n) => [String(n)])).toEqualTypeOf<Stream<string>>();
expectTypeOf(Stream.from([1]).mergeMap(() => names, { concurrency: 2 })).toEqualTypeOf<Stream<string>>();
expectTypeOf(
  Stream.from([{ id: 1 }])
    .distinctUntilChanged("id")
    .debounce(1),
).toEqualTypeOf<Stream<{ id: number }>>();
// @ts-expect-error: there is no such property
Stream.from([{ id: 1 }]).distinctUntilChanged("name");
// @ts-expect-error: one value is not a source
Stream.from([1]).switchMap(async (n) => n);
// @ts-expect-error: nor is a string
Stream.from([1]).catch(() => "none");

// A selector picks a Map's entry.
const maps = () => Stream.from([[new Map<"city" | "rain", string | number>()]]);
expectTypeOf(maps().groupEach("city")).toEqualTypeOf<
  Stream<Map<string | number | undefined, Map<"city" | "rain", string | number>[]>>
>();
expectTypeOf(maps().sortEach("rain").sumEach("rain")).toEqualTypeOf<Stream<number>>();
Stream.from([[new Map<string, unknown>()]]).sumEach("any");
// @ts-expect-error: there is no such key
maps().groupEach("day");
// @ts-expect-error: its values are never numbers
Stream.from([[new Map<string, string>()]]).sumEach("rain");

// Options do not hide a terminal's other forms, nor keep it from being a callback.
expectTypeOf(await Stream.from([1]).first({ signal })).toEqualTypeOf<number | undefined>();
expectTypeOf(await Stream.from([1]).first(2, { signal })).toEqualTypeOf<number[]>();
await Stream.from([1]).into((n) => n.toFixed(), { signal });
const later = Stream.from([1]);
await Promise.resolve(5).then(later.toArray.bind(later));

// Nor do they take the place of a function or a count beside an argument that fits only loosely.
const parsed = JSON.parse("1");
await Stream.from(["a"]).into(process.stdout, (text) => text.length);
await Stream.from(["a"]).into(process.stdout, (text) => text.length, { signal });
await Stream.from([1]).startsWith(parsed, (a, b) => a - b < 1);
await Stream.from([1]).endsWith(parsed, (a, b) => a - b < 1);
expectTypeOf(await Stream.from([1]).first(parsed)).toEqualTypeOf<number[]>();
expectTypeOf(await Stream.from([1]).last(parsed)).toEqualTypeOf<number[]>();

type Found = { readonly hit: string } | { readonly error: unknown };
const found = Stream.from(["a"]).switchMap<Found>(async (hit) => (hit ? [{ hit }] : [{ error: hit }]));
expectTypeOf(found).toEqualTypeOf<Stream<Found>>();
Stream.from([1]).map((n, { attempt }) => n + attempt, { key: (n) => n % 2, timeout: 5, retry: 3 });
// @ts-expect-error: only map, tap and forEach retry
Stream.from([1]).filter(Boolean, { retry: 3 });
