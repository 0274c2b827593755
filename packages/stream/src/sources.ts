// What a stream can read, and how each kind is let go of.
import type { ReceiveChannel } from "@gopipes/channel";
import { findConduit } from "@gopipes/channel/internal";
import type { Pipeline, PipeOptions } from "@gopipes/core";
import { checkPipeline, hasMethods, refuse } from "@gopipes/core/author";
import { MergePipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { IterableSegment } from "./iterable-segment.js";
import { type Producer, readProducer, streamReader } from "./readers.js";
import { Segment, type SegmentPlan } from "./segment.js";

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
export type Origin = (
  | { readonly pipeline: (options: PipeOptions<unknown>) => Pipeline<unknown> }
  | { readonly segment: (plan: SegmentPlan) => Segment }
) & {
  /** The source's clean-up, if it has been stopped. Its pipe does not wait for that in the middle of a read. */
  readonly stopping?: () => Promise<unknown> | undefined;
};

export function isSource(value: unknown): value is StreamSource<unknown> {
  const methods = [Symbol.iterator, Symbol.asyncIterator, "getReader"];
  return typeof value === "function" || isPipeline(value) || methods.some((name) => hasMethods(value, name));
}

/** Nothing is read until the result is built on. `subject` is what an error calls a source. */
export function originOf(sources: readonly unknown[], subject = "Stream.from source"): Origin {
  const channels = sources.filter(isChannel);
  const origins = sources
    .filter((source) => !isChannel(source))
    .map((source) => ownedOrigin(source, subject));
  const [channel] = channels;
  if (channels.length > 1)
    origins.push({ pipeline: (options) => MergePipe.newWithChannel(channels, options) });
  else if (channel) origins.push({ segment: (plan) => Segment.borrowing(channel, plan) });
  if (origins.length <= 1) return origins[0] ?? ownedOrigin([], subject);
  return {
    pipeline: (options) =>
      joining(
        origins,
        (origin) => pipelineOf(origin, options),
        (prevs) => MergePipe.newWithPipeline(prevs, options),
      ),
    stopping: () => stoppingOf(origins),
  };
}

export function stoppingOf(origins: readonly Origin[]): Promise<unknown> {
  return Promise.all(origins.map(async (origin) => origin.stopping?.()));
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

/** Builds each source, and then the stage that reads them all. If that fails half way, they are closed. */
export function joining(
  origins: readonly Origin[],
  build: (origin: Origin, place: number) => Pipeline<unknown>,
  join: (prevs: Pipeline<unknown>[]) => Pipeline<unknown>,
): Pipeline<unknown> {
  const prevs: Pipeline<unknown>[] = [];
  try {
    for (const origin of origins) prevs.push(build(origin, prevs.length));
    return join(prevs);
  } catch (error) {
    for (const prev of prevs) abandon(prev).catch(() => {});
    throw error;
  }
}

function ownedOrigin(source: unknown, subject: string): Origin {
  if (!isSource(source)) {
    refuse(subject, "an iterable, a channel, a pipeline, a stream or a function", source);
  }
  if (isPipeline(source)) return { pipeline: () => owned(source) };
  if (typeof source === "function") return generated(() => readProducer(source));
  const reader = streamReader(source);
  if (reader) return generated(reader);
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

function owned(source: Pipeline<unknown>): Pipeline<unknown> {
  checkPipeline("Stream.from", source);
  return source;
}

function generated(iterate: () => AsyncIterator<unknown>): Origin {
  let stopping: Promise<unknown> | undefined;
  const watched = (): AsyncIterator<unknown> => {
    const iterator = iterate();
    return {
      next: () => iterator.next(),
      async return() {
        const stopped = Promise.resolve(iterator.return?.());
        stopping = stopped.catch(() => {});
        await stopped;
        return { done: true, value: undefined };
      },
    };
  };
  return {
    pipeline: (options) => GeneratorPipe.from({ [Symbol.asyncIterator]: watched }, options),
    stopping: () => stopping,
  };
}
