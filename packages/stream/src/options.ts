import type { Clock } from "@gopipes/channel";
import type { CallContext, CallOptions, CallPolicy, DropReason, PipeOptions } from "@gopipes/core";
import {
  checkChoice,
  checkClock,
  checkFunction,
  checkObject,
  checkSignal,
  type OptionNames,
  warnOfUnknownOptions,
} from "@gopipes/core/author";
import { checkCallOptions, checkCallPolicy, PIPE_OPTIONS } from "@gopipes/core/internal";

/** A user's function, sync or async. */
export type Callback<T, R, Context = CallContext> = (item: T, context: Context) => R | PromiseLike<R>;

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

/** For `map`, `tap` and `forEach`, whose calls can also be retried, timed and keyed. */
export interface MapOptions<in T> extends OperatorOptions<T>, CallPolicy<T> {}

export interface SwitchMapOptions<in T> extends ErrorOptions<T> {}

export interface MergeMapOptions<in T> extends ErrorOptions<T> {
  /** How many inner sources are open at most. The default is 64. */
  readonly concurrency?: number | undefined;
}

export const STREAM_OPTIONS: OptionNames<StreamOptions> = {
  signal: true,
  clock: true,
  onError: true,
  onDrop: true,
};

export function checkStreamOptions(options: StreamOptions): StreamOptions {
  const { signal, clock } = checkErrorOptions("Stream", options);
  if ("concurrency" in options) {
    throw new TypeError(
      "A whole Stream has no concurrency; give it to an operator, as in map(fn, { concurrency })",
    );
  }
  if (signal !== undefined) checkSignal("Stream signal", signal);
  if (clock !== undefined) checkClock("Stream clock", clock);
  warnOfUnknownOptions("Stream", options, STREAM_OPTIONS);
  return options;
}

/**
 * Checks an operator's options, and gives those that it has: the ones of any pipe, and those that `names` lists.
 * Without `names` it gives all, for a pipe that warns of unknown ones itself.
 */
export function operatorOptions<O extends object>(name: string, given: O, names?: object): O {
  checkErrorOptions(name, given);
  if ((given as StreamOptions).signal !== undefined) {
    throw new TypeError(`${name} takes no signal, as that stops the whole stream; use with({ signal })`);
  }
  checkCallOptions(name, given);
  if (!names) return given;
  const known = { ...names, ...PIPE_OPTIONS };
  warnOfUnknownOptions(name, given, known);
  const own = Object.fromEntries(Object.entries(given).filter(([option]) => Object.hasOwn(known, option)));
  checkCallPolicy(name, own);
  return own as O;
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
