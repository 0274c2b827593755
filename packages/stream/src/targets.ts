// Writing to each kind of destination, and ending it.
import type { SendChannel } from "@gopipes/channel";
import { conduitOf } from "@gopipes/channel/internal";
import type { Item } from "@gopipes/core";
import { sendPart } from "@gopipes/core/author";
import { completionOf, supervise } from "@gopipes/core/internal";

export interface Target {
  /** How many writes may be under way. */
  readonly width: number;
  /** Gives a promise unless the target has the item already. */
  write(item: Item<unknown, never>): Promise<unknown> | undefined;
  /** Resolves when the target has finished with all that was written. */
  end(): Promise<unknown>;
  /** The stream has failed behind the items written, or with `atOnce`, has been stopped. */
  break(cause: unknown, atOnce: boolean): unknown;
}

/** Opens a target. `onFailure` is for what goes wrong between writes. */
export type Connect = (onFailure: (error: unknown) => void) => Target;

export interface PipeInput<in T> {
  readonly inChan: SendChannel<T>;
  readonly done: Promise<unknown>;
  close(): Promise<unknown>;
  abort(reason?: unknown): Promise<unknown>;
}

export interface NodeWritable {
  write(chunk: never, callback: (error?: Error | null) => void): unknown;
  end(callback: (error?: Error | null) => void): unknown;
  on(event: "error" | "close", listener: (error?: Error) => void): unknown;
  off(event: "error" | "close", listener: (error?: Error) => void): unknown;
  destroy(error?: Error): unknown;
}

const STREAM_WIDTH = 16;

/** The channel is only borrowed, and stays open. An item leaves the chain there, and so is acked. */
export function toChannel(channel: SendChannel<unknown>): Connect {
  return () => {
    const controller = new AbortController();
    return {
      width: 1,
      write: ({ value }) => (channel.trySend(value) ? undefined : channel.send(value, controller)),
      end: () => Promise.resolve(),
      break: () => controller.abort(),
    };
  };
}

/** An item's receipt goes on with it, so that it is acked only when that pipe's chain has finished with it. */
export function toPipe(pipe: PipeInput<unknown>): Connect {
  if (conduitOf("Stream.into pipe's inChan", pipe.inChan).owned)
    throw new Error("Stream.into was given a pipe that reads another pipeline; make it with new()");
  const outlivesInput = supervise(pipe)?.role === "duplex";

  return (onFailure) => {
    const controller = new AbortController();
    const completion = completionOf(pipe);
    completion.catch(onFailure);
    return {
      width: 1,
      write: (item) => sendPart(item, pipe.inChan, item.value, controller),
      end() {
        pipe.inChan.close();
        if (outlivesInput) void pipe.close();
        return completion;
      },
      break(cause, atOnce) {
        controller.abort();
        if (atOnce) return pipe.abort(cause);
        pipe.inChan.close(cause);
        return pipe.done.catch(() => {});
      },
    };
  };
}

/** As `stream.pipeline` does, it ends or destroys the stream, unless that is the process's own output. */
export function toNodeStream(stream: NodeWritable): Connect {
  const { fd } = stream as { readonly fd?: unknown };
  const isShared = (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
  const whenDone = (begin: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) => begin((error) => (error ? reject(error) : resolve())));

  return (onFailure) => {
    let finished = false;
    const end = (done: (error?: Error | null) => void): unknown =>
      stream.end((error) => {
        finished = true;
        done(error);
      });
    stream.on("error", onFailure);
    // A stream that is destroyed with no error may never call back for its last write.
    if (!isShared)
      stream.on("close", () => finished || onFailure(new Error("Stream.into's destination closed early")));
    return {
      width: STREAM_WIDTH,
      write: ({ value }) => whenDone((done) => stream.write(value as never, done)),
      end: async () => (isShared ? stream.off("error", onFailure) : await whenDone(end)),
      break(cause) {
        if (!isShared) stream.destroy(cause instanceof Error ? cause : undefined);
        // The error of a failed write is emitted after its callback.
        else setImmediate(() => stream.off("error", onFailure));
      },
    };
  };
}

export function toWebStream(stream: WritableStream<unknown>): Connect {
  return (onFailure) => {
    const writer = stream.getWriter();
    writer.closed.catch(onFailure);
    return {
      width: STREAM_WIDTH,
      write: ({ value }) => writer.write(value),
      end: () => writer.close(),
      // Not awaited, since it waits for a write that may never end.
      break: (cause) => void writer.abort(cause).catch(() => {}),
    };
  };
}
