import type { Clock } from "@gopipes/channel";
import type { CallContext, CallOptions, DropReason, PipeOptions } from "@gopipes/core";
import { checkChoice, checkClock, checkFunction, checkObject, checkSignal } from "@gopipes/core/author";
import { checkCallOptions } from "@gopipes/core/internal";

/** A user's function, sync or async. */
export type Callback<T, R> = (item: T, context: CallContext) => R | PromiseLike<R>;

interface ErrorOptions<in T> {
  /** Whether an error in a callback fails the stream, the default, or only drops the item. */
  readonly onError?: "fail" | "drop" | undefined;
  /** Gets each dropped item, filtered ones too, as it came into the operator that dropped it. A promise is awaited. */
  readonly onDrop?: ((item: T, reason: DropReason, error?: unknown) => void) | undefined;
}

/** For the whole stream. */
export interface StreamOptions extends ErrorOptions<unknown> {
  /** Aborting it stops the stream, closes its sources, and fails it with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  readonly clock?: Clock | undefined;
}

/** For one operator, in place of the stream's own. */
export interface OperatorOptions<in T> extends ErrorOptions<T>, CallOptions {}

export interface SwitchMapOptions<in T> extends ErrorOptions<T> {}

export interface MergeMapOptions<in T> extends ErrorOptions<T> {
  /** How many inner sources are open at most. The default is 64. */
  readonly concurrency?: number | undefined;
}

export function checkStreamOptions(options: StreamOptions): StreamOptions {
  const { signal, clock } = checkErrorOptions("Stream", options);
  if ("concurrency" in options) {
    throw new TypeError(
      "A whole Stream has no concurrency; give it to an operator, as in map(fn, { concurrency })",
    );
  }
  if (signal !== undefined) checkSignal("Stream signal", signal);
  if (clock !== undefined) checkClock("Stream clock", clock);
  return options;
}

export function checkOperatorOptions<T>(name: string, options: OperatorOptions<T>): void {
  checkErrorOptions(name, options);
  if ((options as StreamOptions).signal !== undefined) {
    throw new TypeError(`${name} takes no signal, as that stops the whole stream; use with({ signal })`);
  }
  checkCallOptions(name, options);
}

/** `base`, with whatever `own` sets in its place. */
export function overlay<Base extends PipeOptions<never>, Own extends object>(
  base: Base,
  own: Own,
): Base & Own {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return { ...base, ...(Object.fromEntries(given) as Own) };
}

function checkErrorOptions<O extends ErrorOptions<never>>(name: string, options: O): O {
  const { onError, onDrop } = checkObject(`${name} options`, options);
  if (onError !== undefined) checkChoice(`${name} onError`, onError, ["fail", "drop"]);
  if (onDrop !== undefined) checkFunction(`${name} onDrop`, onDrop);
  return options;
}
