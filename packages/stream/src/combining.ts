// The operators that read more than one source.
import type { CallContext, Pipeline, PipeOptions } from "@gopipes/core";
import { checkFunction, checkInteger, checkObject } from "@gopipes/core/author";
import { CatchPipe } from "./catch.js";
import { Inners, ReceiptPipe } from "./inner.js";
import { joint } from "./joints.js";
import { LatestPipe, ZipPipe } from "./junction.js";
import { type Expansion, MergeMapPipe } from "./merge-map.js";
import type { Callback, MergeMapOptions, SwitchMapOptions } from "./options.js";
import { checkNoString } from "./parts.js";
import type { Joint } from "./plan.js";
import { ConcatPipe } from "./sequence.js";
import { type Origin, originOf, stoppingOf } from "./sources.js";

/** How many inner sources `mergeMap` has open, unless it is told. */
const CONCURRENCY = 64;

type Combine = (origins: readonly Origin[], options: PipeOptions<unknown>) => Pipeline<unknown>;

export function concat(sources: readonly unknown[]): Origin {
  return combined("concat", sources, (origins, options) => ConcatPipe.of(origins, options));
}

export function zip(sources: readonly unknown[]): Origin {
  return combined("zip", sources, (origins, options) => ZipPipe.of(origins, options));
}

export function combineLatest(sources: readonly unknown[]): Origin {
  return combined("combineLatest", sources, (origins, options) => LatestPipe.of(origins, options));
}

export function mergeMap(fn: Callback<never, unknown>, own: MergeMapOptions<never> = {}): Joint[] {
  const { concurrency = CONCURRENCY } = checkObject("Stream.mergeMap options", own);
  return expanding("mergeMap", fn, checkInteger("Stream.mergeMap concurrency", concurrency, { min: 1 }), own);
}

export function switchMap(fn: Callback<never, unknown>, own: SwitchMapOptions<never> = {}): Joint[] {
  return expanding("switchMap", fn, "latest", own);
}

export function catching(handler: Callback<unknown, unknown>): Joint {
  checkFunction("Stream.catch handler", handler);
  const subject = "The result of Stream.catch's handler";
  const recover = async (error: unknown, context: CallContext): Promise<Origin> =>
    originOf([checkNoString(subject, await handler(error, context))], subject);
  return (prev, options, unlinked) =>
    CatchPipe.after(prev, recover, { ...options, name: "Stream(catch)" }, unlinked);
}

function combined(name: string, sources: readonly unknown[], combine: Combine): Origin {
  const origins = sources.map((source) => originOf([source], `Stream.${name} source`));
  return {
    pipeline: (options) => combine(origins, { ...options, name: `Stream(${name})` }),
    stopping: () => stoppingOf(origins),
  };
}

function expanding(
  name: string,
  fn: Callback<never, unknown>,
  width: Expansion["width"],
  own: object,
): Joint[] {
  const inners = new Inners();
  const expansion: Expansion = {
    subject: `The result of Stream.${name}'s fn`,
    fn: checkFunction(`Stream.${name} fn`, fn) as Callback<unknown, unknown>,
    inners,
    width,
  };
  return [
    joint(
      name,
      own,
      (prev, options) => MergeMapPipe.after(prev, expansion, options),
      width === "latest" ? {} : { concurrency: true },
    ),
    joint(`${name} receipts`, {}, (prev, options) => ReceiptPipe.after(prev, inners, options)),
  ];
}
