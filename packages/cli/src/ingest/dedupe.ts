import { hash } from "node:crypto";
import { setFlagsFromString } from "node:v8";
import { formatEvent } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { OnlyOncePipe } from "@gopipes/only-once";
import { stage } from "../stage.js";

/** Keys are of one size, so this bounds memory. The soak test holds the process below 300 MB with it. */
export const MAX_KEYS = 200_000;

interface Sourced {
  readonly source: string;
}

export function dedupe<T extends Sourced>(events: Pipeline<T>, time: number): OnlyOncePipe<T> {
  // Keys die old, and by default V8 lets such garbage grow to three times what is alive.
  setFlagsFromString("--heap-growing-percent=50");
  const options = stage("dedupe", { duplicate: "an event repeats one from the same host" });
  return OnlyOncePipe.newWithPipeline<T>(events, time, { ...options, key: keyOf, maxKeys: MAX_KEYS });
}

/** 32 bytes of SHA-256, so that no sender can make one event pass for another. */
function keyOf(event: Sourced): string {
  const host = event.source.slice(0, event.source.lastIndexOf(":"));
  return hash("sha256", formatEvent({ ...event, receivedAt: undefined, source: host }), "binary");
}
