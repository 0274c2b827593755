// What a stream can read, and how each kind is let go of.
import { Channel, type ReceiveChannel, type SendChannel } from "@gopipes/channel";
import { findConduit } from "@gopipes/channel/internal";
import type { CallContext, Pipeline, PipeOptions } from "@gopipes/core";
import { hasMethods, refuse } from "@gopipes/core/author";
import { MergePipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { IterableSegment } from "./iterable-segment.js";
import { patiently } from "./patiently.js";
import { Segment, type SegmentPlan } from "./segment.js";

/** Sends on `output`, which is closed when it returns. If the stream ends first, its sends reject. */
type Producer<T> = (output: SendChannel<T>, context: CallContext) => unknown;

interface WebReadable<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

interface NodeReadable extends AsyncIterable<unknown> {
  on(event: "error", listener: () => void): unknown;
  destroy(): unknown;
}

/** Channels and Node streams are among the async iterables. */
export type StreamSource<T> =
  | Iterable<T | PromiseLike<T>>
  | AsyncIterable<T>
  | Pipeline<T>
  | ReadableStream<T>
  | Producer<T>;

export type ItemOf<Source> =
  Source extends Pipeline<infer T>
    ? T
    : Source extends AsyncIterable<infer T>
      ? T
      : Source extends ReadableStream<infer T>
        ? T
        : Source extends Iterable<infer T>
          ? Awaited<T>
          : Source extends Producer<infer T>
            ? T
            : never;

/** A source, as what a stream can be built on. */
export type Origin =
  | { readonly pipeline: (options: PipeOptions<unknown>) => Pipeline<unknown> }
  | { readonly segment: (plan: SegmentPlan) => Segment };

const END = { done: true, value: undefined } as const;

export function isSource(value: unknown): value is StreamSource<unknown> {
  const methods = [Symbol.iterator, Symbol.asyncIterator, "getReader"];
  return typeof value === "function" || isPipeline(value) || methods.some((name) => hasMethods(value, name));
}

/** Nothing is read until the result is built on. */
export function originOf(sources: readonly unknown[]): Origin {
  const channels = sources.filter(isChannel);
  const origins = sources.filter((source) => !isChannel(source)).map(ownedOrigin);
  const [channel] = channels;
  if (channels.length > 1)
    origins.push({ pipeline: (options) => MergePipe.newWithChannel(channels, options) });
  else if (channel) origins.push({ segment: (plan) => Segment.borrowing(channel, plan) });
  if (origins.length <= 1) return origins[0] ?? ownedOrigin([]);
  return { pipeline: (options) => merge(origins, options) };
}

export function pipelineOf(origin: Origin, options: PipeOptions<unknown>): Pipeline<unknown> {
  return "pipeline" in origin
    ? origin.pipeline(options)
    : origin.segment({ operators: [], isSink: false, options });
}

/** Stops a pipeline that no pipe has come to own. */
export async function abandon(pipeline: Pipeline<unknown>): Promise<void> {
  if (findConduit(pipeline.pipelineChan)?.owned) return;
  await (pipeline.abort ? pipeline.abort() : pipeline.close());
}

function merge(origins: readonly Origin[], options: PipeOptions<unknown>): Pipeline<unknown> {
  const prevs: Pipeline<unknown>[] = [];
  try {
    for (const origin of origins) prevs.push(pipelineOf(origin, options));
    return MergePipe.newWithPipeline(prevs, options);
  } catch (error) {
    for (const prev of prevs) abandon(prev).catch(() => {});
    throw error;
  }
}

function ownedOrigin(source: unknown): Origin {
  if (!isSource(source)) {
    refuse("Stream.from source", "an iterable, a channel, a pipeline, a stream or a function", source);
  }
  if (isPipeline(source)) return { pipeline: () => source };
  if (typeof source === "function") return generated(() => readProducer(source));
  if (hasMethods(source, "getReader")) return generated(() => readWeb(source as WebReadable<unknown>));
  if (hasMethods(source, "on", "destroy", Symbol.asyncIterator)) {
    const stream = source as NodeReadable;
    // Its error is thrown when it is read, and must not end the process before that.
    stream.on("error", () => {});
    return generated(() => readNode(stream));
  }
  if (hasMethods(source, Symbol.asyncIterator)) {
    return generated(() => (source as AsyncIterable<unknown>)[Symbol.asyncIterator]());
  }
  return { segment: (plan) => IterableSegment.reading(source as Iterable<unknown>, plan) };
}

/** By `in`, since reading a stream's `pipelineChan` would start it. */
export function isPipeline(value: unknown): value is Pipeline<unknown> {
  return hasMethods(value, "close") && "pipelineChan" in Object(value);
}

function isChannel(value: unknown): value is ReceiveChannel<unknown> {
  return findConduit(value) !== undefined;
}

function generated(iterate: () => AsyncIterator<unknown>): Origin {
  return { pipeline: (options) => GeneratorPipe.from({ [Symbol.asyncIterator]: iterate }, options) };
}

/** An iterator that can be stopped in the middle of a read, which a stream's own cannot. That read is then the end. */
function stoppable(
  read: () => Promise<IteratorResult<unknown>>,
  stop: () => unknown,
): AsyncIterator<unknown> {
  let stopped = false;
  return {
    next: () => read().catch((error: unknown) => (stopped ? END : Promise.reject(error))),
    async return() {
      stopped = true;
      await stop();
      return END;
    },
  };
}

function readNode(stream: NodeReadable): AsyncIterator<unknown> {
  const chunks = stream[Symbol.asyncIterator]();
  return stoppable(
    () => chunks.next(),
    () => stream.destroy(),
  );
}

function readWeb(stream: WebReadable<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return stoppable(
    async () => {
      const chunk = await reader.read();
      if (!chunk.done) return chunk;
      reader.releaseLock();
      return END;
    },
    () => reader.cancel().finally(() => reader.releaseLock()),
  );
}

function readProducer(produce: Producer<unknown>): AsyncIterator<unknown> {
  const output = new Channel<unknown>();
  const controller = new AbortController();
  let running: Promise<void> | undefined;
  const run = async (): Promise<void> => {
    const result = await produce(output, { signal: controller.signal });
    if (hasMethods(result, "next") || (produce.length === 0 && isSource(result))) {
      throw new TypeError(
        "A function in Stream.from must send its items on the channel that it is given, but this one " +
          "returned them; call it, as in Stream.from(generate())",
      );
    }
  };
  return stoppable(
    () => {
      running ??= run().then(
        () => output.close(),
        (error: unknown) => output.close(error ?? new Error(`A stream's source threw ${String(error)}`)),
      );
      return output.next();
    },
    async () => {
      output.cancel();
      controller.abort();
      // Its clean-up is worth a short wait, but it may never notice that it has been stopped.
      if (running) await patiently(running);
    },
  );
}
