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

export interface DecodeFlags extends FormatFlags {
  readonly reliable?: boolean;
  readonly senderRate?: number | undefined;
  readonly spool?: string;
  readonly pipeline?: string;
}

/** decode → limit events → check */
export function decode(
  packets: Pipeline<Packet>,
  { format, timezone, parse, senderRate, reliable = false, spool, pipeline }: DecodeFlags,
  rejects: RejectKeeper | undefined,
): Pipeline<Event> & LastPipe {
  const create = spool === undefined && pipeline === undefined ? createScanner : createDecoder;
  const read: Decode<Event | Rejected> = create({ format, timezone, parse });
  const kept = canReject(format) ? rejects : undefined;
  const decoded = joinsChunks(format)
    ? GelfPipe.newWithPipeline(packets, read, joinStage("decode", kept, reliable))
    : FlatMapPipe.newWithPipeline(packets, read, stage<Packet>("decode"));
  const limited: Pipeline<Event | Rejected> & LastPipe =
    senderRate === undefined ? decoded : limitEvents(decoded, senderRate);
  return canReject(format)
    ? checkFormat(limited, rejects, reliable)
    : (limited as Pipeline<Event> & LastPipe);
}

export function canReject(format: Format): boolean {
  return format !== "auto" && format !== "text";
}
