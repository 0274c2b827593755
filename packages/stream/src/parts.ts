// What `flatMap`'s function returns is a source in small: it too is closed, however the stream ends.
import { shouldYield } from "@gopipes/channel/internal";
import type { CallContext } from "@gopipes/core";
import { checkIterable, isEnd, isThenable, nextTurn, onAbort, Pull, refuse } from "@gopipes/core/author";
import { canCarryReceipts, Carried, type Inners } from "./inner.js";
import type { Callback } from "./options.js";
import { streamReader } from "./readers.js";

export type AnyParts = Iterable<unknown> | AsyncIterable<unknown>;

/** `fn`, with its results checked and made stoppable. */
export function expanding(
  name: string,
  fn: Callback<unknown, unknown>,
  inners: Inners,
): Callback<unknown, AnyParts> {
  const subject = name === "flat" ? "An item for Stream.flat" : `The result of Stream.${name}'s fn`;
  return (value, context) => {
    const result = fn(value, context);
    if (!isThenable(result)) return partsOf(subject, result, inners);
    return result.then(async (late) => {
      const parts = partsOf(subject, late, inners);
      if (context.signal.aborted) await new Pull(parts).stop();
      return parts;
    });
  };
}

/**
 * A generator works only while it is read, so for calls to overlap, each reads its own to the end. But a
 * source of receipts may not end before it has had its acks, so that is read no further than its first.
 */
export async function gather(parts: AnyParts, { signal }: CallContext): Promise<AnyParts> {
  const pull = new Pull(parts);
  const stop = (): void => void pull.stop().catch(() => {});
  const forget = onAbort(signal, stop);
  const gathered: unknown[] = [];
  try {
    signal.throwIfAborted();
    for (let part = await pull.next(); !isEnd(part); part = await pull.next()) {
      gathered.push(part);
      if (part instanceof Carried) return resume(gathered, pull);
      if (shouldYield()) await nextTurn();
      signal.throwIfAborted();
    }
    return gathered;
  } catch (error) {
    stop();
    throw error;
  } finally {
    forget();
  }
}

/** It needs no clean-up, as `Inners` stops the source. */
async function* resume(gathered: unknown[], pull: Pull<unknown>): AsyncIterable<unknown> {
  yield* gathered;
  for (let part = await pull.next(); !isEnd(part); part = await pull.next()) yield part;
}

/** A string is iterable, but its characters are seldom what was meant. */
export function checkNoString(subject: string, result: unknown): unknown {
  if (typeof result !== "string") return result;
  return refuse(subject, "an iterable other than a string (wrap it in an array)", result);
}

export function partsOf(subject: string, result: unknown, inners: Inners): AnyParts {
  if (Array.isArray(result)) {
    // A promise can reject before its turn, as when its call is aborted. Another kind of thenable might start work.
    for (const part of result) if (part instanceof Promise) part.catch(() => {});
    return result;
  }
  checkNoString(subject, result);
  if (canCarryReceipts(result)) return { [Symbol.asyncIterator]: () => inners.read(result) };
  const reader = streamReader(result);
  return reader ? { [Symbol.asyncIterator]: reader } : checkIterable(subject, result as AnyParts);
}
