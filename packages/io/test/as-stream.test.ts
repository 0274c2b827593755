import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { Channel } from "@gopipes/channel";
import { ConverterPipe, FlatMapPipe } from "@gopipes/converter";
import { SKIP } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { collect, settle, TrackedSource } from "@gopipes/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonLines, lines, StreamReadPipe, toReadable, toWritable } from "../src/index.js";
import { cut, SEEDED, sizes } from "./cuts.js";
import { closed, drained, written } from "./ends.js";

test("values become bytes, and the same values again on either side", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.string({ unit: "binary" })), sizes, async (values, by) => {
      const chunks = cut(await text(toReadable(GeneratorPipe.from(values), jsonLines())), by);
      expect(await collect(StreamReadPipe.new(Readable.from(chunks), jsonLines()))).toEqual(values);
      const channel = new Channel();
      const [sent] = await Promise.all([
        collect(channel),
        pipeline(Readable.from(chunks), toWritable(channel, jsonLines())),
      ]);
      expect(sent).toEqual(values);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("values are filtered, mapped and unbatched on the writing side", async () => {
  const seen: number[] = [];
  const first = FlatMapPipe.new((batch: number[]) => batch);
  const mapped = ConverterPipe.newWithPipeline(first, (n) => (n >= 2 ? n + 1 : SKIP));
  const sink = ConsumePipe.newWithPipeline(mapped, (n) => void seen.push(n));
  await pipeline(["[1,2]\n[3]"], toWritable(first, jsonLines<number[]>()));
  await sink.done;
  expect(seen).toEqual([3, 4]);
});

test.each([lines(), undefined])("toReadable gives a failure behind the values", async (codec) => {
  const failure = new Error("cut off");
  const seen = await drained(toReadable(TrackedSource.from(["a", "b"], { failure }), codec));
  expect([seen.pop(), seen.join("").replaceAll("\n", "")]).toEqual([failure, "ab"]);
});

test("toReadable acks what has been read, and destroying it aborts the chain", async () => {
  const source = TrackedSource.from([1, 2, 3], { onDrop() {} });
  const stream = toReadable(source);
  await settle();
  expect(source.outcomes.flat()).toEqual([]);
  for await (const n of stream) if (n === 2) break;
  await closed(stream);
  expect(source.outcomes.slice(0, 2)).toEqual([["ack"], ["nak"]]);
  expect(source.outChan.closed).toBe(true);
});

test("toReadable holds an endless source back, and lets timers run while it flows", async () => {
  let made = 0;
  const stream = toReadable(
    GeneratorPipe.new(() => ++made),
    jsonLines(),
  );
  await settle();
  expect(made).toBeLessThan(1100);
  stream.resume();
  await expect.poll(() => made, { timeout: 5_000 }).toBeGreaterThan(1100);
  await closed(stream.destroy());
});

test("toReadable fails if its signal aborts", async () => {
  const stream = toReadable(new Channel<string>(), lines(), {
    signal: AbortSignal.abort(new Error("enough")),
  });
  expect(await drained(stream)).toEqual([new Error("enough")]);
});

test("a channel can be read as a Web stream", async () => {
  const channel = new Channel<string>(1);
  channel.trySend("a");
  channel.close();
  expect(await text(Readable.toWeb(toReadable(channel, lines())))).toBe("a\n");
});

test("toWritable's write waits for the receiver", async () => {
  const channel = new Channel<string>();
  let complete = false;
  void written(toWritable(channel, lines()), "a\nb\n").then(() => (complete = true));
  await channel.receive();
  await settle();
  expect(complete).toBe(false);
  await channel.receive();
  await settle();
  expect(complete).toBe(true);
});

test("a bad record fails toWritable and its channel, unless onBadRecord takes it", async () => {
  const [strict, lenient, bad] = [new Channel(9), new Channel(9), [] as number[]];
  await expect(pipeline(["1\n?\n3"], toWritable(strict, jsonLines()))).rejects.toThrow("line 2");
  expect(await strict.receive()).toBe(1);
  await expect(strict.receive()).rejects.toThrow("line 2");
  await pipeline(["1\n?\n3"], toWritable(lenient, jsonLines(), { onBadRecord: (e) => bad.push(e.record) }));
  expect([await collect(lenient), bad]).toEqual([[1, 3], [2]]);
});

test("toWritable finishes when its sink is done, and fails if that does", async () => {
  const refuseNine = async (n: unknown) => {
    await settle();
    if (n === 9) throw new Error("nine");
  };
  const sink = ConsumePipe.new(refuseNine, { onError: "fail" });
  await expect(pipeline(["8\n9"], toWritable(sink, jsonLines()))).rejects.toThrow("nine");
});

test("toWritable fails if its sink is aborted with the last value in hand", async () => {
  const sink: ConsumePipe<string> = ConsumePipe.new(() => settle().then(() => sink.abort()));
  await expect(pipeline(["a\n"], toWritable(sink, lines()))).rejects.toThrow("ConsumePipe was aborted");
});
