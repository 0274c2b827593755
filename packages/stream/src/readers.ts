// Iterators over streams and producers that can be stopped in the middle of a read, as their own cannot.
import { Channel, type SendChannel } from "@gopipes/channel";
import type { CallContext } from "@gopipes/core";
import { hasMethods } from "@gopipes/core/author";

/** Sends on `output`, which is closed when it returns. If the stream ends first, its sends reject. */
export type Producer<T> = (output: SendChannel<T>, context: CallContext) => unknown;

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

const END = { done: true, value: undefined } as const;

/** Gives a way to read a Node or a Web stream, and `undefined` for anything else. */
export function streamReader(source: unknown): (() => AsyncIterator<unknown>) | undefined {
  if (hasMethods(source, "getReader")) return () => readWeb(source as WebReadable<unknown>);
  if (!hasMethods(source, "on", "destroy", Symbol.asyncIterator)) return undefined;
  const stream = source as NodeReadable;
  // Its error is thrown when it is read, and must not end the process before that.
  stream.on("error", () => {});
  return () => readNode(stream);
}

/** A read that is under way when it is stopped is then the end. */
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

export function readProducer(produce: Producer<unknown>): AsyncIterator<unknown> {
  const output = new Channel<unknown>();
  const controller = new AbortController();
  let running: Promise<void> | undefined;
  const run = async (): Promise<void> => {
    const result = await produce(output, { signal: controller.signal });
    const isIterable = hasMethods(result, Symbol.iterator) || hasMethods(result, Symbol.asyncIterator);
    if (hasMethods(result, "next") || (produce.length === 0 && isIterable)) {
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
      await running;
    },
  );
}
