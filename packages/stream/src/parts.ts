// What `flatMap`'s function returns is a source in small: it too is closed, however the stream ends.
import { nextTurn, onAbort, overdue } from "@gopipes/channel/internal";
import type { CallContext } from "@gopipes/core";
import { checkIterable, isThenable, refuse } from "@gopipes/core/author";
import { isEnd, Pull } from "@gopipes/core/internal";
import type { Callback } from "./options.js";
import { streamReader } from "./readers.js";

type AnyParts = Iterable<unknown> | AsyncIterable<unknown>;

/** `fn`, with its results checked and made stoppable. */
export function expanding(name: string, fn: Callback<unknown, unknown>): Callback<unknown, AnyParts> {
  const subject = name === "flat" ? "An item for Stream.flat" : `The result of Stream.${name}'s fn`;
  return (value, context) => {
    const result = fn(value, context);
    if (!isThenable(result)) return partsOf(subject, result);
    return result.then(async (late) => {
      const parts = partsOf(subject, late);
      if (context.signal.aborted) await new Pull(parts).stop();
      return parts;
    });
  };
}

/** A generator works only while it is read, so for calls to overlap, each reads its own to the end. */
export async function gather(parts: AnyParts, { signal }: CallContext): Promise<unknown[]> {
  signal.throwIfAborted();
  const pull = new Pull(parts);
  const stop = (): void => void pull.stop().catch(() => {});
  const forget = onAbort(signal, stop);
  const gathered: unknown[] = [];
  try {
    for (let part = await pull.next(); !isEnd(part); part = await pull.next()) {
      gathered.push(part);
      if (overdue()) await nextTurn();
      signal.throwIfAborted();
    }
    return gathered;
  } finally {
    forget();
    stop();
  }
}

function partsOf(subject: string, result: unknown): AnyParts {
  if (Array.isArray(result)) return result;
  if (typeof result === "string")
    refuse(subject, "an iterable other than a string (wrap it in an array)", result);
  const reader = streamReader(result);
  return reader ? { [Symbol.asyncIterator]: reader } : checkIterable(subject, result as AnyParts);
}
