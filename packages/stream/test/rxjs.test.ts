// The operators that RxJS also has give its values at its times, but for the differences in docs/streams.md.
import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import * as rx from "rxjs";
import { describe, expect, test } from "vitest";
import { Stream } from "../src/index.js";
import { boom, failAt } from "./kinds.js";
import { inRxjs, inStream, type Observe, type Play, type Timeline, timeline } from "./timelines.js";

const RUNS = runs(60);

// Gaps are fine binary fractions, so that sums are exact, and events of two timelines do not fall on one moment.
const gap = fc.noBias(fc.noShrink(fc.integer({ min: 1, max: 30 * 2 ** 20 }))).map((n) => n / 2 ** 20);
const anyTimeline: fc.Arbitrary<Timeline> = fc
  .record({
    items: fc.array(fc.record({ gap, isBurst: fc.nat(3), value: fc.nat(2) }), { maxLength: 7 }),
    lastGap: gap,
    ending: fc.constantFrom("end", "end", "error"),
  })
  .map(({ items, lastGap, ending }) => {
    let time = 0;
    const steps = items.map(
      (item, index) => [(time += index > 0 && item.isBurst === 0 ? 0 : item.gap), item.value] as const,
    );
    return [...steps, [time + lastGap, ending] as const];
  });

interface Scene {
  readonly a: Timeline;
  readonly b: Timeline;
  readonly c: Timeline;
  /** For each value, what comes of it. Each use is shifted, as two from one burst would otherwise tie. */
  readonly inner: (value: number) => Timeline;
  readonly ms: number;
}

type Pair = [
  ours: (play: Play, scene: Scene, from: (timeline: Timeline) => Stream<number>) => Stream<unknown>,
  theirs: (observe: Observe, scene: Scene, scheduler: rx.SchedulerLike) => rx.Observable<unknown>,
];

/** The first difference: `operator` takes a failure for the end, and the failure follows all that it then gives. */
function failingLast<R>(source: rx.Observable<number>, operator: rx.OperatorFunction<number, R>) {
  let last: rx.Observable<never> = rx.EMPTY;
  const ending = source.pipe(rx.catchError((error) => ((last = rx.throwError(() => error)), rx.EMPTY)));
  return rx.concat(
    ending.pipe(operator),
    rx.defer(() => last),
  );
}

function samplingTheEnd(ms: number, scheduler: rx.SchedulerLike): rx.MonoTypeOperatorFunction<number> {
  let pending: number[] = [];
  return rx.pipe(
    rx.tap((n) => (pending = [n])),
    rx.sampleTime(ms, scheduler),
    rx.tap(() => (pending = [])),
    rx.concatWith(rx.defer(() => pending)),
  );
}

/** A source's failure comes behind its items, and so counts only if they have all been paired. */
function zipFailingLast(observe: Observe, timelines: Timeline[]) {
  const failed: Timeline[] = [];
  let rows = 0;
  const sources = timelines.map((one) =>
    observe(one).pipe(rx.catchError(() => (failed.push(one), rx.EMPTY))),
  );
  const last = rx.defer(() =>
    failed.some(({ length }) => length - 1 === rows) ? rx.throwError(() => boom) : rx.EMPTY,
  );
  return rx.concat(rx.zip(sources).pipe(rx.tap(() => rows++)), last);
}

function latestUntilOneIsEmpty(observe: Observe, timelines: Timeline[]) {
  const empty = timelines
    .filter((one) => one[0]?.[1] === "end")
    .map((one) => observe(one).pipe(rx.endWith(0)));
  return rx.combineLatest(timelines.map(observe)).pipe(rx.takeUntil(rx.merge(...empty)));
}

function plain(
  ours: (stream: Stream<number>) => Stream<unknown>,
  theirs: rx.OperatorFunction<number, unknown>,
): Pair {
  return [(_, { a }, from) => ours(from(a)), (observe, { a }) => observe(a).pipe(theirs)];
}

const PAIRS: Record<string, Pair> = {
  debounce: [
    (_, { a, ms }, from) => from(a).debounce(ms),
    (observe, { a, ms }, scheduler) => failingLast(observe(a), rx.debounceTime(ms, scheduler)),
  ],
  sample: [
    (_, { a, ms }, from) => from(a).sample(ms),
    (observe, { a, ms }, scheduler) => failingLast(observe(a), samplingTheEnd(ms, scheduler)),
  ],
  idleTimeout: [
    (_, { a, ms }, from) => from(a).idleTimeout(ms + 10),
    (observe, { a, ms }, scheduler) => observe(a).pipe(rx.timeout({ each: ms + 10, scheduler })),
  ],
  distinctUntilChanged: plain((s) => s.distinctUntilChanged(), rx.distinctUntilChanged()),
  "distinctUntilChanged by a key": plain(
    (s) => s.distinctUntilChanged((n) => n % 2),
    rx.distinctUntilChanged(
      (x, y) => x === y,
      (n) => n % 2,
    ),
  ),
  switchMap: [
    (_, { a, inner }, from) => from(a).switchMap((n) => from(inner(n))),
    (observe, { a, inner }) =>
      failingLast(
        observe(a),
        rx.switchMap((n) => observe(inner(n))),
      ),
  ],
  "switchMap to arrays": plain(
    (s) => s.switchMap((n) => [n, failAt(2)(n)]),
    rx.switchMap((n) => [n, failAt(2)(n)]),
  ),
  mergeMap: [
    (_, { a, inner }, from) => from(a).mergeMap((n) => from(inner(n))),
    (observe, { a, inner }) =>
      failingLast(
        observe(a),
        rx.mergeMap((n) => observe(inner(n))),
      ),
  ],
  "mergeMap, two at once": [
    (_, { a, inner }, from) => from(a).mergeMap((n) => from(inner(n)), { concurrency: 2 }),
    (observe, { a, inner }) =>
      failingLast(
        observe(a),
        rx.mergeMap((n) => observe(inner(n)), 2),
      ),
  ],
  catch: [
    (play, { a, b, c }, from) =>
      from(a)
        .catch(() => play(b))
        .map(failAt(2))
        .catch(() => play(c)),
    (observe, { a, b, c }) =>
      observe(a).pipe(
        rx.catchError(() => observe(b)),
        rx.map(failAt(2)),
        rx.catchError(() => observe(c)),
      ),
  ],
  concat: [
    (play, { a, b, c }) => Stream.concat(play(a), play(b), play(c)),
    (observe, { a, b, c }) => rx.concat(observe(a), observe(b), observe(c)),
  ],
  zip: [
    (play, { a, b }) => Stream.zip(play(a), play(b)),
    (observe, { a, b }) => zipFailingLast(observe, [a, b]),
  ],
  combineLatest: [
    (play, { a, b, c }) => Stream.combineLatest(play(a), play(b), play(c)),
    (observe, { a, b, c }) => latestUntilOneIsEmpty(observe, [a, b, c]),
  ],
  "several in a row": [
    (play, { a, b, inner, ms }, from) =>
      Stream.concat(play(a), play(b))
        .idleTimeout(25)
        .catch(() => [0])
        .debounce(ms)
        .switchMap((n) => from(inner(n)))
        .take(6),
    (observe, { a, b, inner, ms }, scheduler) =>
      rx.concat(observe(a), observe(b)).pipe(
        rx.timeout({ each: 25, scheduler }),
        rx.catchError(() => [0]),
        rx.debounceTime(ms, scheduler),
        rx.switchMap((n) => observe(inner(n))),
        rx.take(6),
      ),
  ],
  "from, as merge": [
    (play, { a, b }) => Stream.from(play(a), play(b)),
    (observe, { a, b }) => rx.merge(observe(a), observe(b)),
  ],
  "flatMap, as concatMap": [
    (_, { a, inner }, from) => from(a).flatMap((n) => from(inner(n))),
    (observe, { a, inner }) =>
      failingLast(
        observe(a),
        rx.concatMap((n) => observe(inner(n))),
      ),
  ],
  "batch, as bufferCount": [
    (_, { a }, from) => from(a).batch(3),
    (observe, { a }) => failingLast(observe(a), rx.bufferCount(3)),
  ],
  "map and filter": plain(
    (s) => s.filter(Boolean).map(failAt(2)),
    rx.pipe(rx.filter(Boolean), rx.map(failAt(2))),
  ),
  "drop and take": plain((s) => s.drop(1).take(3), rx.pipe(rx.skip(1), rx.take(3))),
  "dropWhile and takeWhile": plain(
    (s) => s.dropWhile((n) => n === 0).takeWhile(Boolean),
    rx.pipe(
      rx.skipWhile((n) => n === 0),
      rx.takeWhile(Boolean),
    ),
  ),
  "distinct and scan": plain(
    (s) => s.distinct().scan((sum, n) => sum + n, 0),
    rx.pipe(
      rx.distinct(),
      rx.scan((sum, n) => sum + n, 0),
    ),
  ),
};

test.each(Object.entries(PAIRS))("%s gives what RxJS gives, at the same times", async (_, [ours, theirs]) => {
  const timelines = fc.tuple(anyTimeline, anyTimeline, anyTimeline);
  const property = fc.asyncProperty(timelines, timelines, gap, async ([a, b, c], inners, ms) => {
    const scene = (): Scene => {
      let uses = 0;
      const inner = (value: number): Timeline => {
        const shift = ++uses / 2 ** 26;
        return inners[value]!.map(([time, step]) => [time + shift, step]);
      };
      return { a, b, c, inner, ms: ms + 1 };
    };
    const seen = await inStream((play) => ours(play, scene(), (one) => Stream.from<number>(play(one))));
    expect(seen).toEqual(inRxjs((observe, scheduler) => theirs(observe, scene(), scheduler)));
  });
  await fc.assert(property, { seed: 13, numRuns: RUNS });
});

describe("unlike in RxJS,", () => {
  const flattening: Record<"mergeMap" | "switchMap", typeof rx.switchMap> = {
    mergeMap: rx.mergeMap,
    switchMap: rx.switchMap,
  };
  const from = (play: Play, text: string) => Stream.from<number>(play(timeline(text)));

  test("debounce passes its waiting item on before a failure", async () => {
    const a = "1:7 2:error";
    expect(inRxjs((observe, at) => observe(timeline(a)).pipe(rx.debounceTime(5, at)))).toEqual(["2: Error"]);
    expect(await inStream((play) => from(play, a).debounce(5))).toEqual(["2: 7", "2: Error"]);
  });

  test("sample passes its waiting item on before a failure", async () => {
    const a = "1:7 2:error";
    expect(inRxjs((observe, at) => observe(timeline(a)).pipe(rx.sampleTime(5, at)))).toEqual(["2: Error"]);
    expect(await inStream((play) => from(play, a).sample(5))).toEqual(["2: 7", "2: Error"]);
  });

  test("flatMap lets its inner source finish before a failure", async () => {
    const [a, inner] = ["1:0 2:error", "4:7 5:end"];
    expect(
      inRxjs((observe) => observe(timeline(a)).pipe(rx.concatMap(() => observe(timeline(inner))))),
    ).toEqual(["2: Error"]);
    expect(await inStream((play) => from(play, a).flatMap(() => from(play, inner)))).toEqual([
      "5: 7",
      "6: Error",
    ]);
  });

  test("batch passes a short batch on before a failure", async () => {
    const a = "1:7 2:error";
    expect(inRxjs((observe) => observe(timeline(a)).pipe(rx.bufferCount(5)))).toEqual(["2: Error"]);
    expect(await inStream((play) => from(play, a).batch(5))).toEqual(["2: [7]", "2: Error"]);
  });

  test("sample passes its waiting item on at the end", async () => {
    const a = "1:7 2:end";
    expect(inRxjs((observe, at) => observe(timeline(a)).pipe(rx.sampleTime(5, at)))).toEqual(["2: end"]);
    expect(await inStream((play) => from(play, a).sample(5))).toEqual(["2: 7", "2: end"]);
  });

  test.each(["mergeMap", "switchMap"] as const)(
    "%s lets inner sources finish before a failure, for up to 5 s",
    async (name) => {
      const [a, short, endless] = ["1:0 2:error", "4:7 5:end", "4:7"];
      expect(
        inRxjs((observe) => observe(timeline(a)).pipe(flattening[name](() => observe(timeline(short))))),
      ).toEqual(["2: Error"]);
      expect(await inStream((play) => from(play, a)[name](() => from(play, short)))).toEqual([
        "5: 7",
        "6: Error",
      ]);
      expect(await inStream((play) => from(play, a)[name](() => from(play, endless)))).toEqual([
        "5: 7",
        "5002: Error",
      ]);
    },
  );

  test("zip pairs a source's items before its failure", async () => {
    const [a, b] = [timeline("1:7 2:error"), timeline("5:8")];
    expect(inRxjs((observe) => rx.zip(observe(a), observe(b)))).toEqual(["2: Error"]);
    expect(await inStream((play) => Stream.zip(play(a), play(b)))).toEqual(["5: [7,8]", "5: Error"]);
  });

  test("combineLatest ends when a source ends with no item", async () => {
    const [a, b] = [timeline("1:7 9:end"), timeline("2:end")];
    expect(inRxjs((observe) => rx.combineLatest([observe(a), observe(b)]))).toEqual(["9: end"]);
    expect(await inStream((play) => Stream.combineLatest(play(a), play(b)))).toEqual(["2: end"]);
  });

  test("mergeMap has 64 inner sources open at most", async () => {
    const [items, inner] = [Array.from({ length: 65 }, () => 0), timeline("1:7 1:end")];
    expect(inRxjs((observe) => rx.from(items).pipe(rx.mergeMap(() => observe(inner)))).at(-1)).toBe("1: end");
    const seen = await inStream((play) => Stream.from(items).mergeMap(() => Stream.from(play(inner))));
    expect(seen.slice(63)).toEqual(["1: 7", "2: 7", "2: end"]);
  });

  test.each(["mergeMap", "switchMap"] as const)(
    "%s takes what a promise gives for the inner source, not for one value",
    async (name) => {
      const search = async () => [1, 2];
      expect(await rx.firstValueFrom(rx.of(0).pipe(flattening[name](search)))).toEqual([1, 2]);
      expect(await Stream.from([0])[name](search).first()).toBe(1);
    },
  );

  test("switchMap can leave an iterable that is not an array before its end", async () => {
    const three = (n: number) => [n, n, n].values();
    expect(inRxjs(() => rx.of(1, 2).pipe(rx.switchMap(three)))).toHaveLength(7);
    const values = await Stream.from([1, 2]).switchMap(three).toArray();
    expect([values.length < 6, values.slice(-3)]).toEqual([true, [2, 2, 2]]);
  });

  test("a slow reader holds the source back, which idleTimeout does not count", async () => {
    const a = timeline("1:1 2:2 3:3 30:end");
    const slowly = (at: rx.SchedulerLike) => rx.concatMap((n: number) => rx.of(n).pipe(rx.delay(20, at)));
    expect(
      inRxjs((observe, at) => observe(a).pipe(rx.timeout({ each: 5, scheduler: at }), slowly(at))),
    ).toEqual(["8: TimeoutError"]);
    const seen = await inStream((play, clock) =>
      Stream.from(play(a))
        .idleTimeout(5)
        .tap(() => clock.sleep(20)),
    );
    expect(seen).toEqual(["21: 1", "41: 2", "61: 3", "61: end"]);
  });

  test("sample gives a slow reader the latest item, not each tick's", async () => {
    const a = timeline("1:1 6:2 11:3 50:end");
    const slowly = (at: rx.SchedulerLike) => rx.concatMap((n: number) => rx.of(n).pipe(rx.delay(20, at)));
    expect(inRxjs((observe, at) => observe(a).pipe(rx.sampleTime(5, at), slowly(at)))).toEqual([
      "25: 1",
      "45: 2",
      "65: 3",
      "65: end",
    ]);
    const seen = await inStream((play, clock) =>
      Stream.from(play(a))
        .sample(5)
        .tap(() => clock.sleep(20)),
    );
    expect(seen).toEqual(["25: 1", "45: 3", "50: end"]);
  });
});
