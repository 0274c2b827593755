import { ConverterPipe } from "@gopipes/converter";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe, NullConsumePipe } from "@gopipes/null-consume";
import { feed, settle, VirtualClock } from "@gopipes/testing";
import { expect, test } from "vitest";

const never = () => new Promise<never>(() => {});

function refuse(): never {
  throw new Error("a bad item");
}

test.each([
  ["key", { key: (n: number) => n % 2 }],
  ["timeout", { timeout: 100 }],
])("with a %s, a synchronous function's item still passes in one call", async (_, policy) => {
  const clock = new VirtualClock();
  const seen: number[] = [];
  const doubles = ConverterPipe.new((n: number) => n * 2, { clock, ...policy });
  ConsumePipe.newWithPipeline(doubles, (n) => seen.push(n));
  await settle();
  for (const n of [1, 2, 3]) doubles.inChan.trySend(n);
  expect([seen, clock.timers]).toEqual([[2, 4, 6], []]);
});

test("with a timeout, a call that aborts its own pipe gets that reason on its signal", async () => {
  const signals: AbortSignal[] = [];
  const sink: ConsumePipe<number> = ConsumePipe.new(
    (_, { signal }) => {
      signals.push(signal);
      void sink.abort("enough");
      return never();
    },
    { timeout: 100, clock: new VirtualClock() },
  );
  await sink.inChan.send(1);
  await sink.done;
  expect(signals.map(({ reason }) => reason)).toEqual(["enough"]);
});

test("an abort while retry.when is deciding leaves no timer behind", async () => {
  const clock = new VirtualClock();
  const when = () => clock.sleep(10).then(() => true);
  const sink = ConsumePipe.new<number>(refuse, { clock, retry: { when, delay: 1000 } });
  await sink.inChan.send(1);
  await sink.abort();
  await clock.advance(10);
  expect(clock.timers).toEqual([]);
});

test("a retry waits while any later pipe is about to fail, and goes on when the last of those has left", async () => {
  const clock = new VirtualClock();
  const options = { clock, concurrency: 8, onDrop() {} };
  /** The failure of `bad` waits behind `slow`. */
  const doomed = (name: string) => (item: string) => {
    if (item === `slow in ${name}`) return never();
    return item === `bad in ${name}` ? clock.sleep(5).then(refuse) : item;
  };
  const flaky = (item: string, { attempt }: { attempt: number }) =>
    item === "flaky" && attempt === 1 ? refuse() : item;
  const first = ConverterPipe.new(flaky, { ...options, retry: { delay: 10 } });
  const copies = BroadcastPipe.newWithPipeline(first, { onDrop() {} });
  const middle = ConverterPipe.newWithPipeline(copies.branch(), doomed("middle"), {
    ...options,
    onError: "fail",
  });
  const more = BroadcastPipe.newWithPipeline(middle, { onDrop() {} });
  const last = ConverterPipe.newWithPipeline(more.branch(), doomed("last"), { ...options, onError: "fail" });
  await feed(first, ["slow in last", "bad in last", "slow in middle", "bad in middle", "flaky"]);
  await clock.advance(10);

  const keepsFirst = NullConsumePipe.newWithPipeline(copies.branch());
  const keepsMiddle = NullConsumePipe.newWithPipeline(more.branch());
  await last.abort();
  await settle();
  expect(first.stats().retries).toBe(0);
  await keepsMiddle.abort();
  await settle();
  expect(first.stats().retries).toBe(1);
  await keepsFirst.close();
});
