import { formatEvent } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { DropReason, Pipeline } from "@gopipes/core";
import { causeOf, type LastPipe } from "@gopipes/core/author";
import type { Rejects } from "../ingest/rejects.js";
import { stage } from "../stage.js";
import type { NatsFlags } from "./flags.js";
import { sayStatus } from "./status.js";

/** The end of a chain: each event as one message. One that the server can never take goes to `rejects`. */
export type Publish = (
  events: Pipeline<unknown>,
  rejects: Rejects | undefined,
) => { readonly pipe: LastPipe; readonly path?: undefined };

interface Identified {
  readonly event: unknown;
  readonly id: string;
}

interface Message {
  readonly data: Buffer;
  readonly id?: string;
}

const REPEAT = "an earlier run has already published what the spool still held";

export function identify(event: unknown, id: string): Identified {
  return { event, id };
}

/**
 * Loads the client, if `--nats` asks for it. That comes before any socket is opened, as it takes a while.
 * `identified` says that the events come through `identify`.
 */
export async function loadPublisher(
  {
    nats,
    subject,
    reliable = false,
    spool,
  }: NatsFlags & { readonly reliable?: boolean; readonly spool?: string },
  identified: boolean,
): Promise<Publish | undefined> {
  if (nats === undefined) return undefined;
  const { JetStreamSink } = await import("@gopipes/jetstream");
  const format = (item: unknown): Message =>
    identified ? messageOf(item as Identified) : { data: Buffer.from(formatEvent(item)) };
  return (events, rejects) => {
    const keep = ({ data }: Message, reason: DropReason, error: unknown): Promise<void> | undefined =>
      reason === "too-large"
        ? rejects?.keep(
            { rejected: causeOf(error), message: data.toString() },
            reliable || spool !== undefined,
          )
        : undefined;
    const options = {
      ...stage<Message>("publish", { duplicate: REPEAT }, keep),
      id: identified ? ({ id }: Message) => id as string : undefined,
      onStatus: sayStatus,
    };
    const messages = ConverterPipe.newWithPipeline(events, format, stage("format"));
    return { pipe: JetStreamSink.newWithPipeline(messages, nats, subject, options) };
  };
}

function messageOf({ event, id }: Identified): Message {
  return { data: Buffer.from(formatEvent(event)), id };
}
