import type { ReceiveChannel, SendChannel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { checkInteger } from "@gopipes/core/author";

type Items<T> = Iterable<T> | AsyncIterable<T>;

/** Sends `items` in order, and resolves when the last has been taken. The input stays open. */
export async function feed<T>(
  pipe: { readonly inChan: SendChannel<T> },
  items: Items<NoInfer<T>>,
): Promise<void> {
  for await (const item of items) await pipe.inChan.send(item);
}

/** Reads `count` items, or all until the end if that comes first. The source is left as it is. */
export async function collect<T>(source: ReceiveChannel<T> | Pipeline<T>, count = Infinity): Promise<T[]> {
  checkInteger("collect count", count, { min: 0, infinite: true });
  const channel = "pipelineChan" in source ? source.pipelineChan : source;
  const items: T[] = [];
  while (items.length < count) {
    const next = await channel.next();
    if (next.done) break;
    items.push(next.value);
  }
  return items;
}

/** Feeds `items`, ends the input, and returns the output once the pipe is done. Rejects if the pipe fails. */
export async function run<In, Out = never>(
  pipe: {
    readonly inChan: SendChannel<In>;
    readonly outChan?: ReceiveChannel<Out>;
    readonly done: Promise<unknown>;
  },
  items: Items<NoInfer<In>>,
): Promise<Out[]> {
  feed(pipe, items).then(
    () => pipe.inChan.close(),
    (error: unknown) => pipe.inChan.close(error),
  );
  const [output] = await Promise.all([pipe.outChan ? collect(pipe.outChan) : [], pipe.done]);
  return output;
}
