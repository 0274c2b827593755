import { createEventKey, isScanned } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { OnlyOncePipe } from "@gopipes/only-once";
import { stage } from "../stage.js";
import type { Event } from "./decode.js";

/** Keys are short whatever an event's size, so this bounds memory. The soak test holds it below 300 MB. */
export const MAX_KEYS = 200_000;

export function dedupe(events: Pipeline<Event>, time: number): OnlyOncePipe<Event> {
  const keyOf = createEventKey();
  return OnlyOncePipe.newWithPipeline(events, time, {
    ...stage("dedupe", { duplicate: "an event repeats one from the same host" }),
    key: (event) => (isScanned(event) ? event.key : keyOf(event)),
    maxKeys: MAX_KEYS,
  });
}
