// What the maker of one of the model's pipes has to hand.
import type { PipeOptions } from "@gopipes/core";
import type { OutputPipe } from "@gopipes/core/author";
import type { VirtualClock } from "@gopipes/testing";
import type { Oracle, Place } from "./oracle.js";
import type { Value } from "./pipes.js";

export type Output = OutputPipe<Value, Value>;

export interface Site {
  readonly place: Place;
  readonly oracle: Oracle;
  readonly clock: VirtualClock;
  readonly n: number;
  readonly options: PipeOptions<Value>;
  /** Every callback calls this first. */
  readonly enter: () => void;
}

export class PlannedFailure extends Error {}

export function failure({ place, oracle }: Pick<Site, "place" | "oracle">) {
  oracle.troubled = true;
  return new PlannedFailure(`${place.name} failed`);
}

/** The same for all deliveries of a source's item. */
export const numberOf = ([atom = ""]: Value) => Number(/#(\d+)/.exec(atom)?.[1]);
