// Compiled, never run. An `@ts-expect-error` above a line that compiles is itself an error.
import { BufferPipe } from "@gopipes/buffer";
import { Channel } from "@gopipes/channel";
import { ContainerPipe } from "@gopipes/container";
import { type Convert, ConverterPipe, FlatMapPipe, SKIP, TypeConverterPipe } from "@gopipes/converter";
import type { CallOptions, Pipeline } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { RateLimiterPipe } from "@gopipes/rate-limiter";
import { RetryPipe } from "@gopipes/retry";
import { expectTypeOf } from "vitest";

declare const numbers: Pipeline<number>;
declare const orders: Pipeline<{ id: string }>;
declare const keyed: Pipeline<{ key: bigint }>;
declare const packets: Pipeline<{ data: Uint8Array; size: number }>;
declare const sink: ConsumePipe<number>;
declare const mixed: Pipeline<string | number>;

const texts = ConverterPipe.newWithPipeline(numbers, async (n) => (n > 0 ? n.toFixed() : SKIP));
expectTypeOf(texts).toEqualTypeOf<ConverterPipe<number, string>>();
const odd = ConverterPipe.newWithPipeline(numbers, (n) => (n % 2 ? n : SKIP), { onDrop: (n) => n.toFixed() });
expectTypeOf(odd).toEqualTypeOf<ConverterPipe<number, number>>();
expectTypeOf(FlatMapPipe.newWithPipeline(texts, (text) => text.split(""))).toEqualTypeOf<
  FlatMapPipe<string, string>
>();
expectTypeOf(GeneratorPipe.new(async () => 1)).toEqualTypeOf<GeneratorPipe<number>>();
expectTypeOf(GeneratorPipe.from([1, 2])).toEqualTypeOf<GeneratorPipe<number>>();
expectTypeOf(BufferPipe.newWithPipeline(texts, 1, { onDrop: (item: unknown) => item })).toEqualTypeOf<
  BufferPipe<string>
>();
const narrowed = TypeConverterPipe.newWithPipeline(mixed, (value) => typeof value === "string");
expectTypeOf(narrowed).toEqualTypeOf<TypeConverterPipe<string | number, string>>();

expectTypeOf(RetryPipe.newWithPipeline(keyed)).toEqualTypeOf<RetryPipe<{ key: bigint }, bigint>>();
expectTypeOf(ContainerPipe.newWithPipeline(numbers, { capacity: 1 })).toEqualTypeOf<
  ContainerPipe<number, number>
>();
const byId = RetryPipe.newWithPipeline(orders, { key: (order) => order.id });
expectTypeOf(byId).toEqualTypeOf<RetryPipe<{ id: string }, string>>();
const rekeyed = ContainerPipe.newWithPipeline(numbers, { key: (n) => n.toFixed() });
expectTypeOf(rekeyed).toEqualTypeOf<ContainerPipe<number, string>>();
OnlyOncePipe.newWithPipeline(orders, 1, { key: (order) => order.id });
RateLimiterPipe.newWithPipeline(packets, 1, 1, { cost: "size" });
RateLimiterPipe.newWithPipeline(orders, 1, 1, { cost: (order) => order.id.length });

// @ts-expect-error: the items are numbers
ConverterPipe.newWithPipeline(numbers, (text: string) => text.length);
// @ts-expect-error: some of the items are numbers
ConsumePipe.newWithPipeline(mixed, (text: string) => text.length);
// @ts-expect-error: the items are strings
BufferPipe.newWithPipeline<number>(texts, 1);
// @ts-expect-error: the channel carries strings
ConsumePipe.newWithChannel(new Channel<string>(), (n: number) => n);
// @ts-expect-error: a sink has no output
BufferPipe.newWithPipeline(sink, 1);
// @ts-expect-error: a source has no input
GeneratorPipe.from([1]).inChan.close();
// @ts-expect-error: an output is for receiving
void texts.outChan.send("text");
// @ts-expect-error: these items have no key of their own
OnlyOncePipe.newWithPipeline(orders, 1);
// @ts-expect-error: a key must be a primitive
ContainerPipe.newWithPipeline(orders, { key: (order) => order });
// @ts-expect-error: the keys are strings
void byId.ackIn.send(1);
// @ts-expect-error: these could be counted by item or by size
RateLimiterPipe.newWithPipeline(packets, 1, 1);
// @ts-expect-error: numbers have no size
RateLimiterPipe.newWithPipeline(numbers, 1, 1, { cost: "size" });

const attempts = ConverterPipe.newWithPipeline(orders, (order, { attempt }) => `${order.id} ${attempt}`, {
  key: (order) => order.id,
  timeout: 2_000,
  retry: {
    attempts: 5,
    when: (error) => error instanceof Error,
    delay: (attempt) => (attempt > 1 ? 5 : undefined),
  },
});
expectTypeOf(attempts).toEqualTypeOf<ConverterPipe<{ id: string }, string>>();
// A function written for 0.1.0 is still called with a signal alone, and still makes a pipe, as its options do.
declare const released: Convert<number, string>;
declare const releasedOptions: CallOptions;
void released(1, { signal: AbortSignal.abort() });
ConverterPipe.newWithPipeline(numbers, released, releasedOptions);
// @ts-expect-error: a key must be a primitive
ConsumePipe.newWithPipeline(orders, () => {}, { key: (order) => order });
