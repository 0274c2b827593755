import { createDecoder, type Format, type IngestEvent, type Rejected } from "@gopipes/codecs";
import { FlatMapPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import type { Packet } from "@gopipes/udp";
import { stage } from "../stage.js";
import { checkFormat, type RejectKeeper } from "./rejects.js";
import { limitEvents } from "./sender-rate.js";

export interface DecodeFlags {
  readonly format: Format;
  readonly timezone?: string;
  readonly reliable?: boolean;
  readonly senderRate?: number | undefined;
}

/** decode → limit events → check */
export function decode(
  packets: Pipeline<Packet>,
  { format, timezone, senderRate, reliable = false }: DecodeFlags,
  rejects: RejectKeeper | undefined,
): Pipeline<IngestEvent> & LastPipe {
  const decoded = FlatMapPipe.newWithPipeline(packets, createDecoder({ format, timezone }), stage("decode"));
  const limited: Pipeline<IngestEvent | Rejected> & LastPipe =
    senderRate === undefined ? decoded : limitEvents(decoded, senderRate);
  return canReject(format)
    ? checkFormat(limited, rejects, reliable)
    : (limited as Pipeline<IngestEvent> & LastPipe);
}

export function canReject(format: Format): boolean {
  return format !== "auto" && format !== "text";
}
