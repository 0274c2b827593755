import { Channel } from "@gopipes/channel";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { Collectors, Stream, type TerminalOptions } from "../src/index.js";
import { boom } from "./kinds.js";

const same = (n: number) => n;
const isBig = (n: number) => n > 5;

/** Each form of each terminal, and what it gives for the one item 1. */
const TERMINALS: [string, (s: Stream<number>, options: TerminalOptions) => Promise<unknown>, unknown][] = [
  ["drain", (s, o) => s.drain(o), expect.objectContaining({ undelivered: 0 })],
  ["forEach", (s, o) => s.forEach(same, o), undefined],
  ["concurrent forEach", (s, o) => s.forEach(same, { ...o, concurrency: 2 }), undefined],
  ["into", (s, o) => s.into(new Channel(1), same, o), undefined],
  ["collect", (s, o) => s.collect(Collectors.counting(), o), 1],
  ["toArray", (s, o) => s.toArray(o), [1]],
  ["toMap", (s, o) => s.toMap(same, o), new Map([[1, 1]])],
  ["toMap with a value", (s, o) => s.toMap(same, String, o), new Map([[1, "1"]])],
  ["toMap with merge", (s, o) => s.toMap(same, same, Math.max, o), new Map([[1, 1]])],
  ["groupBy", (s, o) => s.groupBy(same, o), new Map([[1, [1]]])],
  ["reduce", (s, o) => s.reduce((sum, n) => sum + n, 5, o), 6],
  ["count", (s, o) => s.count(o), 1],
  ["sum", (s, o) => s.sum(o), 1],
  ["sum of", (s, o) => s.sum((n) => n * 2, o), 2],
  ["average", (s, o) => s.average(o), 1],
  ["min", (s, o) => s.min(o), 1],
  ["max by", (s, o) => s.max(same, o), 1],
  ["find", (s, o) => s.find(isBig, o), undefined],
  ["some", (s, o) => s.some(isBig, o), false],
  ["none", (s, o) => s.none(isBig, o), true],
  ["every", (s, o) => s.every(same, o), true],
  ["first", (s, o) => s.filter(isBig).first(o), undefined],
  ["first few", (s, o) => s.first(2, o), [1]],
  ["last", (s, o) => s.last(o), 1],
  ["last few", (s, o) => s.last(2, o), [1]],
  ["startsWith", (s, o) => s.startsWith([1, 2], o), false],
  ["endsWith", (s, o) => s.endsWith([2], () => true, o), true],
];

describe.each(TERMINALS)("%s", (_, run, result) => {
  test("rejects with its signal's reason, and closes the source", async () => {
    const [source, controller] = [TrackedSource.from([1], { end: false }), new AbortController()];
    const running = run(Stream.from(source), { signal: controller.signal });
    await settle();
    controller.abort(boom);
    await expect(running).rejects.toBe(boom);
    expect(source.outChan.closed).toBe(true);
  });

  test("gives its result with a signal that does not abort, or with none", async () => {
    for (const options of [{ signal: new AbortController().signal }, { signal: undefined }, {}])
      expect(await run(Stream.from([1]), options)).toEqual(result);
  });
});

test("an initial value with a signal in it is not taken for options", async () => {
  const initial = { signal: AbortSignal.abort() };
  expect(await Stream.from([1]).reduce((total) => total, initial)).toBe(initial);
});

test("a signal that is none gives a warning, and the stream runs", async () => {
  const warnings = recordWarnings();
  expect(await Stream.from([1]).toArray({ signal: 5 as never })).toEqual([1]);
  expect(warnings).toEqual([expect.stringContaining("signal must be an AbortSignal, got 5")]);
});
