import type { Pipeline } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import { decode, type DecodeFlags, type Event, type Labelled } from "./decode.js";
import { dedupe } from "./dedupe.js";
import type { RejectKeeper } from "./rejects.js";

export interface EventFlags extends DecodeFlags {
  readonly dedupe?: number;
}

/** decode → limit events → check → dedupe, in the main thread or in a worker. */
export function readEvents(
  packets: Pipeline<Labelled>,
  flags: EventFlags,
  rejects: RejectKeeper | undefined,
): Pipeline<Event> & LastPipe {
  const senderRate = flags.reliable ? undefined : flags.senderRate;
  const decoded = decode(packets, { ...flags, senderRate }, rejects);
  return flags.dedupe === undefined ? decoded : dedupe(decoded, flags.dedupe);
}
