import type { SendChannel } from "@gopipes/channel";
import { findConduit } from "@gopipes/channel/internal";
import type { Item, Pipeline, PipeOptions } from "@gopipes/core";
import { hasMethods, OutputPipe, refuse } from "@gopipes/core/author";
import { supervise } from "@gopipes/core/internal";
import { BroadcastPipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import type { Ending } from "./plan.js";
import type { End } from "./run.js";
import { type Connect, type NodeWritable, type PipeInput, type Target } from "./targets.js";
import { toChannel, toNodeStream, toPipe, toWebStream } from "./targets.js";

export type StreamDestination<T> =
  | ((item: T) => unknown)
  | SendChannel<T>
  | PipeInput<T>
  | NodeWritable
  | WritableStream<T>;

type Sink = (prev: Pipeline<unknown>, options: PipeOptions<unknown>) => End;

const NAME = "Stream(into)";

/** Several destinations each get every item, at the pace of the slowest. */
export function into(destinations: readonly unknown[]): Ending {
  const sinks = destinations.map(sinkFor);
  const [only] = sinks;
  if (!only)
    throw new TypeError("Stream.into needs a destination, and got none; to discard the items, use drain()");
  if (sinks.length === 1) return (prev, options) => [only(prev, { ...options, name: NAME })];
  return (prev, options) => {
    const copies = BroadcastPipe.newWithPipeline(prev, options);
    return sinks.map((sink) => sink(copies.branch(options), { ...options, name: NAME }));
  };
}

function sinkFor(destination: unknown): Sink {
  if (typeof destination === "function") {
    return (prev, options) => ConsumePipe.newWithPipeline(prev, (item) => destination(item), options);
  }
  const connect = connectorFor(destination);
  return (prev, options) => TargetPipe.after(prev, connect, options);
}

function connectorFor(destination: unknown): Connect {
  if (findConduit(destination)) return toChannel(destination as SendChannel<unknown>);
  if (hasMethods(destination, "abort") && "inChan" in Object(destination))
    return toPipe(destination as PipeInput<unknown>);
  if (hasMethods(destination, "getWriter")) return toWebStream(destination as WritableStream<unknown>);
  if (hasMethods(destination, "write", "end", "on", "destroy"))
    return toNodeStream(destination as NodeWritable);
  return refuse("Stream.into destination", "a function, a channel, a pipe or a writable stream", destination);
}

/** Whatever goes wrong with a target is no fault of one item, so it always fails the stream. */
class TargetPipe extends OutputPipe<unknown, never> {
  static after(prev: Pipeline<unknown>, connect: Connect, options: PipeOptions<unknown>): TargetPipe {
    return new TargetPipe(options).follow(prev).#connect(connect);
  }

  #target: Target | undefined;
  #finished = false;
  readonly #onFailure = (error: unknown): void => this.act(() => this.stopped || this.fail(error));

  /** As a source, it says itself when it has ended, and can be aborted while its target finishes. */
  private constructor(options: PipeOptions<unknown>) {
    super(options, { role: "source" });
  }

  protected override hasRoom(): boolean {
    return this.held < (this.#target?.width ?? 0);
  }

  protected onItem(item: Item<unknown, never>): void {
    const writing = this.#target?.write(item);
    if (writing) writing.then(() => this.act(() => item.finish()), this.#onFailure);
    else item.finish();
  }

  protected override onInputEnd(): void {
    if (this.failure !== undefined) return this.end();
    this.#target?.end().then(() => {
      this.#finished = true;
      this.end();
    }, this.#onFailure);
  }

  protected override onRelease(): unknown {
    const stop = supervise(this)?.stop;
    return this.#finished || this.#target?.break(this.failure ?? stop?.cause, stop !== undefined);
  }

  #connect(connect: Connect): this {
    this.act(() => (this.#target = connect(this.#onFailure)));
    return this;
  }
}
