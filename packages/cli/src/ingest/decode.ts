import {
  createDecoder,
  createScanner,
  type Format,
  type IngestEvent,
  type Rejected,
  type ScannedEvent,
} from "@gopipes/codecs";
import { FlatMapPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import { type Decode, GelfPipe } from "@gopipes/gelf";
import type { Packet } from "@gopipes/udp";
import type { FormatFlags } from "../format-flags.js";
import { stage } from "../stage.js";
import { joinsChunks, joinStage } from "./chunks.js";
import { checkFormat, type RejectKeeper } from "./rejects.js";
import { limitEvents } from "./sender-rate.js";

/** An event is an object only if a spool or a user's stage is to have it. */
export type Event = IngestEvent | ScannedEvent;

/** `format` is a place in `formats`, and by default the first. */
export type Labelled = Packet & { readonly format?: number };

export interface DecodeFlags extends Omit<FormatFlags, "format"> {
  /** Those of all the listeners, once each. */
  readonly formats: readonly Format[];
  readonly reliable?: boolean;
  readonly senderRate?: number | undefined;
  readonly spool?: string;
  readonly pipeline?: string;
}

/** decode → limit events → check */
export function decode(
  packets: Pipeline<Labelled>,
  { formats, timezone, parse, senderRate, reliable = false, spool, pipeline }: DecodeFlags,
  rejects: RejectKeeper | undefined,
): Pipeline<Event> & LastPipe {
  const create = spool === undefined && pipeline === undefined ? createScanner : createDecoder;
  const read = byLabel<Event | Rejected>(formats, (format) => create({ format, timezone, parse }));
  const kept = formats.includes("gelf") ? rejects : undefined;
  const decoded = formats.some(joinsChunks)
    ? GelfPipe.newWithPipeline(packets, read, joinStage("decode", kept, reliable))
    : FlatMapPipe.newWithPipeline(packets, read, stage<Packet>("decode"));
  const limited: Pipeline<Event | Rejected> & LastPipe =
    senderRate === undefined ? decoded : limitEvents(decoded, senderRate);
  return formats.some(canReject)
    ? checkFormat(limited, rejects, reliable)
    : (limited as Pipeline<Event> & LastPipe);
}

function byLabel<T>(formats: readonly Format[], create: (format: Format) => Decode<T>): Decode<T> {
  const readers = formats.map(create);
  if (readers.length === 1) return readers[0]!;
  // A message that was joined from chunks has no label.
  const joined = formats.indexOf(formats.includes("gelf") ? "gelf" : "auto");
  return (packet) => readers[packet.joined ? joined : ((packet as Labelled).format ?? 0)]!(packet);
}

export function canReject(format: Format): boolean {
  return format !== "auto" && format !== "text";
}
