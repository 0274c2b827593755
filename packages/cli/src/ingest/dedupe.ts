import { setFlagsFromString } from "node:v8";
import { createEventKey, type IngestEvent } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { OnlyOncePipe } from "@gopipes/only-once";
import { stage } from "../stage.js";

/** Keys are short whatever an event's size, so this bounds memory. The soak test holds it below 300 MB. */
export const MAX_KEYS = 200_000;

export function dedupe(events: Pipeline<IngestEvent>, time: number): OnlyOncePipe<IngestEvent> {
  // Keys die old, and by default V8 lets such garbage grow to three times what is alive.
  setFlagsFromString("--heap-growing-percent=50");
  return OnlyOncePipe.newWithPipeline(events, time, {
    ...stage("dedupe", { duplicate: "an event repeats one from the same host" }),
    key: createEventKey(),
    maxKeys: MAX_KEYS,
  });
}
