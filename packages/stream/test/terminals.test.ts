import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Collector, Collectors, Stream } from "../src/index.js";
import { anySource, endless, SEEDED, smallNumbers, SOURCES } from "./kinds.js";

const { averaging, counting, filtering, flatMapping, groupingBy, mapping } = Collectors;
const { maximizing, minimizing, reducing, sorting, summing, toArray, toMap } = Collectors;

const total = (a: number[]) => a.reduce((sum, n) => sum + n, 0);
const lastOf = (a: number[], count: number) => a.slice(Math.max(0, a.length - count));
const sign = (n: number) => Math.sign(n);
const grouped = <R>(a: number[], each: (group: number[]) => R) =>
  new Map(a.map((n) => [sign(n), each(a.filter((other) => sign(other) === sign(n)))]));
const bySize = (a: number[], direction: number) =>
  a.toSorted((x, y) => direction * (Math.abs(x) - Math.abs(y)));

type Pair = [
  (s: Stream<number>, k: number, a: number[]) => Promise<unknown>,
  (a: number[], k: number) => unknown,
];

const TERMINALS: Record<string, Pair> = {
  toArray: [(s) => s.toArray(), (a) => a],
  toMap: [(s) => s.distinct().toMap(String), (a) => new Map(a.map((n) => [String(n), n]))],
  "toMap with a merge": [
    (s) =>
      s.toMap(
        sign,
        (n) => n,
        (x, y) => x + y,
      ),
    (a) => grouped(a, total),
  ],
  forEach: [
    async (s) => {
      const seen: number[] = [];
      await s.forEach(async (n) => seen.push(n));
      return seen;
    },
    (a) => a,
  ],
  reduce: [(s, k) => s.reduce((text, n) => `${text},${n}`, String(k)), (a, k) => [k, ...a].join()],
  "reduce with no initial value": [
    (s) => s.reduce(async (x, y) => x - y),
    (a) => (a.length > 0 ? a.reduce((x, y) => x - y) : undefined),
  ],
  count: [(s) => s.count(), (a) => a.length],
  some: [(s, k) => s.some((n) => n > k), (a, k) => a.some((n) => n > k)],
  every: [(s, k) => s.every(async (n) => n < k), (a, k) => a.every((n) => n < k)],
  none: [(s, k) => s.none((n) => n > k), (a, k) => !a.some((n) => n > k)],
  find: [(s, k) => s.find((n) => n > k), (a, k) => a.find((n) => n > k)],
  first: [(s) => s.first(), (a) => a[0]],
  "first N": [(s, k) => s.first(k), (a, k) => a.slice(0, k)],
  last: [(s) => s.last(), (a) => a.at(-1)],
  "last N": [(s, k) => s.last(k), lastOf],
  "startsWith its start": [(s, k, a) => s.startsWith(a.slice(0, k)), () => true],
  startsWith: [(s, k, a) => s.startsWith([...a.slice(0, k), 1]), (a, k) => a[k] === 1],
  "endsWith its end": [(s, k, a) => s.endsWith(lastOf(a, k)), () => true],
  endsWith: [(s, k, a) => s.endsWith([1, ...lastOf(a, k)]), (a, k) => a.at(-k - 1) === 1],
  min: [(s) => s.min(), (a) => (a.length > 0 ? Math.min(...a) : undefined)],
  max: [(s) => s.max(), (a) => (a.length > 0 ? Math.max(...a) : undefined)],
  "min by a selector": [(s) => s.min(Math.abs), (a) => bySize(a, 1)[0]],
  "max by a selector": [(s) => s.max(Math.abs), (a) => bySize(a, -1)[0]],
  sum: [(s) => s.sum(), total],
  average: [(s) => s.average(), (a) => (a.length > 0 ? total(a) / a.length : undefined)],
  groupBy: [(s) => s.groupBy(sign), (a) => grouped(a, (group) => group)],
  drain: [async (s) => (await s.tap(() => {}).drain()).stages.at(-1)?.processed, (a) => a.length],
  sorting: [(s) => s.collect(sorting(Math.abs)), (a) => bySize(a, 1)],
  "nested collectors": [
    (s, k) =>
      s.collect(
        groupingBy(
          sign,
          filtering(
            (n) => n < k,
            flatMapping((n) => [n, 1], mapping(String, toArray())),
          ),
        ),
      ),
    (a, k) => grouped(a, (group) => group.filter((n) => n < k).flatMap((n) => [String(n), "1"])),
  ],
  "groups of groups": [
    (s) => s.collect(groupingBy(sign, groupingBy(sign, counting()))),
    (a) => grouped(a, (group) => grouped(group, ({ length }) => length)),
  ],
  "reducing each group": [
    (s) =>
      s.collect(
        groupingBy(
          sign,
          reducing((x, y) => x - y),
        ),
      ),
    (a) => grouped(a, (group) => group.reduce((x, y) => x - y)),
  ],
};

test.each(Object.entries(TERMINALS))("%s is as on an array, from any source", (_, [onStream, onArray]) =>
  fc.assert(
    fc.asyncProperty(smallNumbers, anySource, fc.nat(9), async (items, kind, k) => {
      expect(await onStream(Stream.from(SOURCES[kind]!(items)), k, items)).toEqual(onArray(items, k));
    }),
    SEEDED,
  ),
);

test.each<[string, (s: Stream<number>) => Promise<unknown>, number]>([
  ["first", (s) => s.first(), 1],
  ["first(0)", (s) => s.first(0), 0],
  ["find", (s) => s.find((n) => n === 4), 5],
  ["some", (s) => s.some(async (n) => n === 4), 5],
  ["every", (s) => s.every((n) => n < 4), 5],
  ["none", (s) => s.none((n) => n === 4), 5],
  ["startsWith", (s) => s.startsWith([0, 1, 2]), 3],
  ["startsWith, at a difference", (s) => s.startsWith([0, 9, 2]), 2],
])("%s reads no further than its answer, and closes the source", async (_, terminal, made) => {
  const { numbers, seen } = endless();
  await terminal(Stream.from(numbers));
  expect([seen.made, numbers.next().done]).toEqual([made, true]);
});

describe("a selector", () => {
  const rows = [
    { city: "Oslo", rain: 3 },
    { city: "Lima", rain: 0 },
    { city: "Oslo", rain: 5 },
  ];
  const pairs = rows.map(({ city, rain }) => [city, rain] as const);

  test("is a property, an index or a function", async () => {
    const expected = new Map([
      ["Oslo", 8],
      ["Lima", 0],
    ]);
    expect(await Stream.from(rows).collect(groupingBy("city", summing("rain")))).toEqual(expected);
    expect(await Stream.from(pairs).collect(groupingBy(0, summing(1)))).toEqual(expected);
    expect(
      await Stream.from(rows).collect(
        groupingBy(
          (r) => r.city,
          summing((r) => r.rain),
        ),
      ),
    ).toEqual(expected);
  });

  test("serves every collector that ranks or counts", async () => {
    expect(await Stream.from(rows).collect(minimizing("rain"))).toBe(rows[1]);
    expect(await Stream.from(rows).collect(maximizing("city"))).toBe(rows[0]);
    expect(await Stream.from(rows).collect(averaging("rain"))).toBe(8 / 3);
  });

  test("that picks what cannot be added or ordered is an error", async () => {
    await expect(Stream.from(rows).sum("city" as never)).rejects.toThrow('must be a number, got "Oslo"');
    await expect(Stream.from([1, NaN]).max()).rejects.toThrow("got NaN");
    await expect(Stream.from(rows).min("snow" as never)).rejects.toThrow("got undefined");
    await expect(Stream.from<number | string>([1, "a"]).max()).rejects.toThrow('"a"');
  });

  test("that gives a key twice needs a merge", async () => {
    await expect(Stream.from(rows).collect(toMap("city"))).rejects.toThrow('the key "Oslo" twice');
  });

  test("that picks a key which is missing, or a promise, is an error", async () => {
    await expect(
      Stream.from(rows)
        .distinct("snow" as never)
        .drain(),
    ).rejects.toThrow("got undefined");
    await expect(Stream.from(rows).groupBy(async (row) => row.city)).rejects.toThrow("synchronous");
  });
});

test("a user's own collector nests like the others", async () => {
  const joining: Collector<string, string> = () => {
    let text = "";
    return { add: (word) => (text += word), result: () => text };
  };
  const groups = await Stream.from(["a", "bb", "c"]).collect(groupingBy("length", joining));
  expect([...groups]).toEqual([
    [1, "ac"],
    [2, "bb"],
  ]);
});

test("an async function in a collector is an error, not a wrong result", async () => {
  const slow = () => ({ add: async () => {}, result() {} });
  for (const collector of [filtering(async () => false, counting()), slow, groupingBy(String, slow)])
    await expect(Stream.from([1]).collect<unknown>(collector)).rejects.toThrow("must be synchronous");
});

test("a collector that was not called says so", async () => {
  await expect(Stream.from([1]).collect(toArray as never)).rejects.toThrow("is a call missing?");
  await expect(Stream.from([1]).collect(groupingBy(sign, counting as never))).rejects.toThrow(
    "is a call missing?",
  );
  await expect(
    Stream.from([[1]])
      .collectEach(counting as never)
      .drain(),
  ).rejects.toThrow("is a call missing?");
});

test.each<[string, (s: Stream<number>) => Promise<unknown>]>([
  ["Stream.forEach fn", (s) => s.forEach(undefined as never)],
  ["Stream.first count", (s) => s.first(-1)],
  ["Stream.into needs a destination", (s) => s.into()],
  ["Stream.into destination", (s) => s.into([] as never)],
  ["groupingBy key", (s) => s.groupBy(undefined as never)],
  ["Stream.startsWith items", (s) => s.startsWith("a" as never)],
])("a bad argument rejects: %s", (message, misuse) =>
  expect(misuse(Stream.from([1]))).rejects.toThrow(message),
);
