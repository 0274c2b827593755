// select and ticker, with real pipes.
import { inspect } from "node:util";
import { expect, expectTypeOf, test } from "vitest";
import { Channel, select, ticker, trySelect } from "@gopipes/channel";
import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe } from "@gopipes/converter";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { Stream } from "@gopipes/stream";
import { collect, settle, TrackedSource, VirtualClock } from "@gopipes/testing";

test("a loop over two pipelines gets every item of each, in order, and their ends", async () => {
  let numbers: GeneratorPipe<number> | undefined = GeneratorPipe.from([1, 2, 3]);
  let words: Stream<string> | undefined = Stream.from(["a", "b"]).map(async (word) => word.toUpperCase());
  const seen = { numbers: [] as number[], words: [] as string[] };
  const next = () => select({ numbers, words });
  while (numbers ?? words) {
    const picked = await next();
    if (picked.key === "numbers") {
      if (picked.done) numbers = undefined;
      else seen.numbers.push(picked.value);
    } else if (picked.done) words = undefined;
    else seen.words.push(picked.value);
  }
  expect(seen).toEqual({ numbers: [1, 2, 3], words: ["A", "B"] });
});

test("an item is acked when its case is picked, and a case that loses takes none", async () => {
  const source = TrackedSource.from(["a", "b"]);
  await settle();
  await select({ stop: AbortSignal.abort(), source }, { priority: true });
  await select({ reply: Promise.resolve(), source }, { priority: true });
  await settle();
  expect(source.stats().sent).toBe(0);

  const picked = trySelect({ source });
  if (picked && !picked.done) expectTypeOf(picked.value).toEqualTypeOf<string>();
  await settle();
  expect([picked?.value, source.outcomes[0], source.stats().sent]).toEqual(["a", ["ack"], 1]);
  expect(await collect(source)).toEqual(["b"]);
});

test("a result that comes after its case has lost waits in the pipe", async () => {
  const [clock, controller] = [new VirtualClock(), new AbortController()];
  const slow = ConverterPipe.newWithPipeline(GeneratorPipe.from([1]), (n) => clock.sleep(10).then(() => n));
  const picking = select({ slow, stop: controller.signal });
  await clock.advance(5);
  controller.abort();
  await clock.advance(5);
  expect([(await picking).key, await collect(slow)]).toEqual(["stop", [1]]);
});

test("a failed pipeline rejects the select, after its last item", async () => {
  const source = GeneratorPipe.from(["1", "x"]);
  const parsed = ConverterPipe.newWithPipeline(source, (text) => BigInt(text), {
    onError: "fail",
    onDrop() {},
  });
  expect((await select({ parsed })).value).toBe(1n);
  await expect(select({ parsed })).rejects.toThrow(SyntaxError);
});

test("a sink is refused as a case, but its done is one", async () => {
  const sink = ConsumePipe.newWithPipeline(GeneratorPipe.from([1]), () => {});
  await expect(select({ sink: sink as never })).rejects.toThrow('select case "sink" must be');
  expect((await select({ ended: sink.done, idle: new Channel() })).value).toMatchObject({ undelivered: 0 });
});

test("a slow pipe that reads a ticker misses ticks, and leaves no timer when it is closed", async () => {
  const clock = new VirtualClock({ wallTime: 0 });
  const [ticks, seen] = [ticker(100, { clock }), [] as number[]];
  const sink = ConsumePipe.newWithChannel(ticks, async (tick) => {
    if (seen.push(tick) === 1) await clock.sleep(350);
  });
  await clock.advance(650);
  expect([seen, ticks.dropped]).toEqual([[100, 200, 500, 600], 2]);
  await sink.close();
  expect(clock.timers).toEqual([]);
});

test("a Stream takes ticks from a ticker, and leaves no timer", async () => {
  const clock = new VirtualClock({ wallTime: 0 });
  const taken = Stream.from(ticker(100, { clock }))
    .map((tick) => tick / 100)
    .take(3)
    .toArray();
  await clock.advance(300);
  expect([await taken, clock.timers]).toEqual([[1, 2, 3], []]);
});

test("both ends of a pipe show as channels", async () => {
  const pipe = ConverterPipe.new((n: number) => n);
  await settle();
  expect(inspect(pipe.inChan)).toMatch(/^Channel {[^]*waitingReceivers: 1/);
  expect(inspect(pipe.outChan)).toMatch(/^Channel {[^]*waitingReceivers: 0/);
});

test("an item that comes to one pipe while a later one is asked is picked, and the later keeps its own", async () => {
  const notices = BufferPipe.new<string>(10);
  const rows = GeneratorPipe.new(async () => (notices.inChan.trySend("fetching"), "row"));
  expect(await select({ notices, rows }, { priority: true })).toMatchObject({ value: "fetching" });
  expect(await collect(rows, 1)).toEqual(["row"]);
  await Promise.all([notices.close(), rows.abort()]);
});
