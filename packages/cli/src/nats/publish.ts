import { formatEvent } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { DropReason, Pipeline } from "@gopipes/core";
import { causeOf, type LastPipe } from "@gopipes/core/author";
import type { Rejects } from "../ingest/rejects.js";
import { stage } from "../stage.js";
import type { NatsFlags } from "./flags.js";
import { sayStatus } from "./status.js";

interface Published {
  readonly pipe: LastPipe;
  readonly path?: undefined;
}

/** The end of a chain: each event as one message. One that the server can never take goes to `rejects`. */
export interface Publish {
  events(events: Pipeline<unknown>, rejects: Rejects | undefined): Published;
  /** For events that are already formatted. */
  lines(lines: Pipeline<Uint8Array>, rejects: Rejects | undefined): Published;
}

interface Identified {
  readonly event: unknown;
  readonly id: string;
}

type Message = Uint8Array | { readonly data: Uint8Array; readonly id: string };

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
    identified ? messageOf(item as Identified) : Buffer.from(formatEvent(item));
  const lines = (messages: Pipeline<Message>, rejects: Rejects | undefined): Published => {
    const keep = (message: Message, reason: DropReason, error: unknown): Promise<void> | undefined =>
      reason === "too-large"
        ? rejects?.keep(
            { rejected: causeOf(error), message: textOf(message) },
            reliable || spool !== undefined,
          )
        : undefined;
    const options = {
      ...stage<Message>("publish", { duplicate: REPEAT }, keep),
      id: identified ? (message: Message) => (message as { readonly id: string }).id : undefined,
      onStatus: sayStatus,
    };
    return { pipe: JetStreamSink.newWithPipeline(messages, nats, subject, options) };
  };
  return {
    events: (events, rejects) =>
      lines(ConverterPipe.newWithPipeline(events, format, stage("format")), rejects),
    lines,
  };
}

function textOf(message: Message): string {
  return Buffer.from(message instanceof Uint8Array ? message : message.data).toString();
}

function messageOf({ event, id }: Identified): Message {
  return { data: Buffer.from(formatEvent(event)), id };
}
