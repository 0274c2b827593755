import { formatEvent } from "@gopipes/codecs";
import type { DropReason, Pipeline } from "@gopipes/core";
import type { Open } from "../outputs/output.js";
import { keeping } from "../outputs/sending.js";
import { stage } from "../stage.js";
import { sayStatus } from "./status.js";

type Message = Uint8Array | { readonly data: Uint8Array; readonly id: string | undefined };

const REPEAT = "an earlier run has already published what the spool still held";

/** Each event as one message. The client is loaded before any socket is opened, as that takes a while. */
export async function loadPublisher(servers: string, subject: string): Promise<Open> {
  const { JetStreamSink } = await import("@gopipes/jetstream");
  return (feed, setting) => {
    const messages: Pipeline<Message> = feed.hasIds
      ? feed.map((event, _, id) => ({ data: Buffer.from(formatEvent(event)), id }))
      : feed.bytes();
    const keep = keeping(setting);
    const keepIfTooLarge = (
      message: Message,
      reason: DropReason,
      error: unknown,
    ): Promise<void> | undefined =>
      reason === "too-large"
        ? keep(message instanceof Uint8Array ? message : message.data, reason, error)
        : undefined;
    const options = {
      ...stage<Message>(setting.name, { duplicate: REPEAT }, keepIfTooLarge),
      id: feed.hasIds ? (message: Message) => (message as { readonly id: string }).id : undefined,
      onStatus: sayStatus,
    };
    return { pipe: JetStreamSink.newWithPipeline(messages, servers, subject, options) };
  };
}
