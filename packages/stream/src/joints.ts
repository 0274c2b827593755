// The operators that are pipes of their own.
import { type BatchOptions, BatchPipe } from "@gopipes/batch";
import { type BufferOptions, BufferPipe } from "@gopipes/buffer";
import { OVERFLOWS } from "@gopipes/channel/internal";
import { ConverterPipe, FlatMapPipe } from "@gopipes/converter";
import type { Pipeline, PipeOptions } from "@gopipes/core";
import {
  checkChoice,
  checkDuration,
  checkFunction,
  checkInteger,
  checkPipeline,
  isThenable,
  refuse,
} from "@gopipes/core/author";
import { CALL_OPTIONS, CALL_POLICY, supervise } from "@gopipes/core/internal";
import { DebouncePipe, IdleTimeoutPipe, SamplePipe } from "@gopipes/timing";
import { AwaitedPipe } from "./awaited.js";
import { Inners, ReceiptPipe } from "./inner.js";
import { map, type Operator } from "./operators.js";
import { type Callback, type OperatorOptions, operatorOptions, overlay } from "./options.js";
import { type AnyParts, expanding, gather } from "./parts.js";
import type { Joint } from "./plan.js";
import type { End } from "./run.js";
import { isPipeline } from "./sources.js";
import { type MapWithOptions, StatefulPipe, type Work } from "./stateful.js";
import { LAST_STEP, type Waiter } from "./steps.js";
import { WindowPipe } from "./window.js";

/**
 * Makes a joint of a pipe that takes the stream's options, with the operator's own in their place.
 * `names` lists those, unless they are just the pipe's.
 */
export function joint<Own extends object>(
  name: string,
  given: Own,
  make: (prev: Parameters<Joint>[0], options: Parameters<Joint>[1] & Own) => ReturnType<Joint>,
  names?: object,
): Joint {
  const own = operatorOptions(`Stream.${name}`, given, names);
  return (prev, options) => make(prev, overlay({ ...options, name: `Stream(${name})` }, own));
}

/** The names of `MapOptions`. */
export const MAP_OPTIONS = { ...CALL_OPTIONS, ...CALL_POLICY };

const OVERLAPPING: Waiter = {
  wait: async (result, value, context, step) => step.proceed(await result, value, context),
};

/** An operator with options of its own cannot share a stage. */
export function configured(
  operator: Operator<Waiter>,
  own: OperatorOptions<never> | undefined,
  names: object = CALL_OPTIONS,
): Operator | Joint {
  if (own === undefined) return operator;
  const { name, link } = operator;
  const step = link(LAST_STEP, OVERLAPPING);
  const convert: Callback<unknown, unknown> = (value, context) => step.pass(value, context);
  return joint(name, own, (prev, options) => ConverterPipe.newWithPipeline(prev, convert, options), names);
}

export function flatMap(
  fn: Callback<never, unknown>,
  given: OperatorOptions<never> = {},
  name = "flatMap",
): Joint[] {
  const own = operatorOptions(`Stream.${name}`, given, CALL_OPTIONS);
  const { concurrency = 1, ordered: _, ...common } = own;
  const inners = new Inners();
  const expand = expanding(
    name,
    checkFunction(`Stream.${name} fn`, fn) as Callback<unknown, unknown>,
    inners,
  );
  const receipts = joint(`${name} receipts`, {}, (prev, options) => ReceiptPipe.after(prev, inners, options));
  if (concurrency === 1) return [flattening(name, common, expand), receipts];

  const gathering = map(async (item, context): Promise<Gathered> => {
    return { item, parts: await gather(await expand(item, context), context) };
  }, name);
  const flatten = joint(name, common, (prev, { onDrop, ...options }) =>
    FlatMapPipe.newWithPipeline(prev as Pipeline<Gathered>, ({ parts }) => parts, {
      ...options,
      onDrop: onDrop && (({ item }, reason, error) => onDrop(item, reason, error)),
    }),
  );
  return [configured(gathering, own) as Joint, flatten, receipts];
}

interface Gathered {
  readonly item: unknown;
  readonly parts: AnyParts;
}

function flattening(name: string, own: OperatorOptions<never>, expand: Callback<unknown, AnyParts>): Joint {
  return joint(name, own, (prev, options) => FlatMapPipe.newWithPipeline(prev, expand, options));
}

export function through(connect: (prev: never, options: PipeOptions<unknown>) => unknown): Joint {
  checkFunction("Stream.through connect", connect);
  return (prev, options) => {
    const made = connect(prev as never, { ...options });
    if (!isThenable(made)) return checkMade(made);
    return AwaitedPipe.of(Promise.resolve(made).then(checkMade), prev, {
      ...options,
      name: "Stream(through)",
    });
  };
}

function checkMade(made: unknown): Pipeline<unknown> {
  if (!isPipeline(made)) {
    // A sink that has been put on the stream would run on unseen.
    if (supervise(made)) void (made as End).abort();
    refuse("The result of Stream.through's function", "a pipe with an output (for a sink, use into)", made);
  }
  checkPipeline("Stream.through's next", made);
  return made;
}

export function intersperse(separator: unknown): Joint {
  let count = 0;
  return flattening("intersperse", {}, (item) => (count++ === 0 ? [item] : [separator, item]));
}

export function mapWith<T, State>(work: Work<T, State>, own: MapWithOptions<T, State> = {}): Joint {
  checkFunction("Stream.mapWith setup", work.setup);
  checkFunction("Stream.mapWith fn", work.fn);
  if (own?.dispose !== undefined) checkFunction("Stream.mapWith dispose", own.dispose);
  return joint(
    "mapWith",
    own,
    (prev, options) => StatefulPipe.after(prev, work as Work<unknown, State>, options),
    { ...CALL_OPTIONS, dispose: true },
  );
}

export function buffer(size: number, own: BufferOptions<never> = {}): Joint {
  checkInteger("Stream.buffer size", size, { min: 1 });
  checkChoice("Stream.buffer overflow", own?.overflow ?? "block", OVERFLOWS);
  return joint("buffer", own, (prev, options) => BufferPipe.newWithPipeline(prev, size, options));
}

export function batch(size: number, own: BatchOptions<never> = {}): Joint {
  checkInteger("Stream.batch size", size, { min: 1, infinite: true });
  checkDuration("Stream.batch maxWait", own?.maxWait ?? Infinity, { infinite: true });
  return joint("batch", own as BatchOptions<unknown>, (prev, options) =>
    BatchPipe.newWithPipeline(prev, size, options),
  );
}

export function debounce(ms: number): Joint {
  checkDuration("Stream.debounce ms", ms);
  return joint("debounce", {}, (prev, options) => DebouncePipe.newWithPipeline(prev, ms, options));
}

export function sample(ms: number): Joint {
  checkDuration("Stream.sample ms", ms);
  return joint("sample", {}, (prev, options) => SamplePipe.newWithPipeline(prev, ms, options));
}

export function idleTimeout(ms: number): Joint {
  checkDuration("Stream.idleTimeout ms", ms, { infinite: true });
  return joint("idleTimeout", {}, (prev, options) => IdleTimeoutPipe.newWithPipeline(prev, ms, options));
}

export function window(before: number, after: number): Joint {
  checkInteger("Stream.window before", before, { min: 0 });
  checkInteger("Stream.window after", after, { min: 0 });
  return joint("window", {}, (prev, options) => WindowPipe.after(prev, { before, after }, options));
}
