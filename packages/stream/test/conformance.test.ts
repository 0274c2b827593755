// The stages that the stream has of its own keep the rules of every pipe.
import type { CloseOptions, Pipeline, Report, Stats } from "@gopipes/core";
import { supervise } from "@gopipes/core/internal";
import { conformance, type SubjectOptions } from "@gopipes/testing";
import { describe, test } from "vitest";
import { Stream } from "../src/index.js";
import { IterableSegment } from "../src/iterable-segment.js";
import { map } from "../src/operators.js";
import { Segment } from "../src/segment.js";
import { StatefulPipe } from "../src/stateful.js";
import { WindowPipe } from "../src/window.js";
import { failAt } from "./kinds.js";

const item = (index: number) => index;
const checked = failAt(-1);

/** An operator that is several stages, as one pipe. */
function asOnePipe(stream: Stream<unknown>, { signal, clock, onDrop, onError = "drop" }: SubjectOptions) {
  const whole = stream.with({ clock, onDrop, onError }).through((last) => last);
  const outChan = whole.pipelineChan;
  const { done } = supervise(whole)!.pipe as { done: Promise<Report> };
  const abort = () => void whole.abort();
  signal?.addEventListener("abort", abort);
  return {
    outChan,
    done: done.finally(() => signal?.removeEventListener("abort", abort)),
    close: (options?: CloseOptions) => whole.close(options),
    abort: (reason?: unknown) => whole.abort(reason),
    stats(): Stats {
      const stages = whole.report().stages.filter((stage) => stage.name.startsWith("Stream("));
      const sum = (count: (stage: Stats) => number) =>
        stages.reduce((total, stage) => total + count(stage), 0);
      const [held, dropped] = [sum((stage) => stage.held), sum((stage) => stage.dropped)];
      const first = stages.find((stage) => stage.received > 0) ?? stages[0]!;
      const reasons = stages.flatMap((stage) => Object.keys(stage.droppedBy)) as (keyof Stats["droppedBy"])[];
      const droppedBy = Object.fromEntries(
        reasons.map((why) => [why, sum((stage) => stage.droppedBy[why] ?? 0)]),
      );
      return {
        ...first,
        held,
        dropped,
        droppedBy,
        processed: first.received - held - dropped,
        sent: stages.at(-1)!.sent,
      };
    },
  };
}

function operator(make: (prev: Pipeline<number>, options: SubjectOptions) => Stream<unknown>) {
  return {
    item,
    create: (prev: Pipeline<number>, options: SubjectOptions) => asOnePipe(make(prev, options), options),
  };
}

const tuples = (items: number[]) => items.map((n) => [n]);

describe.each(
  Object.entries({
    "fused operators": conformance({
      create: (prev: Pipeline<number>, { probes, ...options }) =>
        Segment.after(prev, {
          operators: [map(checked), map((n: number) => probes!.call().then(() => n))],
          isSink: false,
          options,
        }),
      item,
      badItem: -1,
    }),
    "an iterable": conformance({
      createSource: (items: number[], options) =>
        IterableSegment.reading(items, { operators: [map(checked)], isSink: false, options }),
      item,
    }),
    mapWith: conformance({
      create: (prev: Pipeline<number>, { probes, ...options }) =>
        StatefulPipe.after(
          prev,
          { setup: () => 0, fn: (n) => probes!.call().then(() => checked(n)) },
          { ...options, concurrency: 2, dispose: probes!.cleanUp },
        ),
      item,
      holds: 4,
      badItem: -1,
    }),
    distinctUntilChanged: conformance({
      ...operator((prev) => Stream.from(prev).distinctUntilChanged(checked)),
      badItem: -1,
    }),
    mergeMap: conformance({
      ...operator((prev, { probes }) =>
        Stream.from(prev).mergeMap(
          async function* (n) {
            await probes!.call();
            yield checked(n);
          },
          { concurrency: 2 },
        ),
      ),
      holds: 2,
      ordered: false,
      badItem: -1,
    }),
    "mergeMap, with a clean-up": conformance(
      operator((prev, { probes }) =>
        Stream.from(prev).mergeMap(
          async function* (n) {
            try {
              yield n;
            } finally {
              await probes!.cleanUp();
            }
          },
          { concurrency: 1 },
        ),
      ),
    ),
    switchMap: conformance({
      ...operator((prev) => Stream.from(prev).switchMap((n) => [checked(n)])),
      badItem: -1,
    }),
    "switchMap, when it switches": conformance({
      ...operator((prev, { clock }) =>
        Stream.from(prev).switchMap(
          (n, { signal }) =>
            new Promise<number[]>((resolve) => (signal.onabort = clock!.setTimer(() => resolve([n]), 10))),
        ),
      ),
      expected: (items) => items.slice(-1),
      lossy: true,
    }),
    // These two never read ahead, so a stage after them takes the one item that the kit expects.
    catch: conformance(
      operator((prev) =>
        Stream.from(prev)
          .catch((error) => Promise.reject(error))
          .map(checked),
      ),
    ),
    concat: conformance(operator((prev) => Stream.concat(prev, []).map(checked))),
    zip: conformance({ ...operator((prev) => Stream.zip(prev)), expected: tuples, holds: 2 }),
    combineLatest: conformance({
      ...operator((prev) => Stream.combineLatest(prev)),
      expected: tuples,
      holds: 2,
    }),
    window: conformance({
      create: (prev: Pipeline<number>, options) => WindowPipe.after(prev, { before: 2, after: 0 }, options),
      item,
      view: (window) => window.item,
    }),
  }),
)("%s", (_, checks) => {
  test.each(checks)("$name", ({ run }) => run());
});
