import { formatEvent } from "@gopipes/codecs";
import type { DropReason, Pipeline } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import { formatLines, type OutputFile } from "../output.js";
import type { End } from "../service.js";
import { stage } from "../stage.js";
import type { NatsFlags } from "./flags.js";
import { sayStatus } from "./status.js";

/** The end of a chain: each event as one message. One that the server can never take goes to `rejects`. */
export type Publish = (events: Pipeline<unknown>, rejects: OutputFile | undefined) => { readonly pipe: End };

/** Loads the client, if `--nats` asks for it. That comes before any socket is opened, as it takes a while. */
export async function loadPublisher({ nats, subject }: NatsFlags): Promise<Publish | undefined> {
  if (nats === undefined) return undefined;
  const { JetStreamSink } = await import("@gopipes/jetstream");
  return (events, rejects) => {
    const told = stage<string>("publish");
    const onDrop = (line: string, reason: DropReason, error?: unknown): void => {
      told.onDrop?.(line, reason, error);
      if (reason !== "too-large") return;
      // If the rejects have failed, the service is already stopping for that.
      rejects?.pipe.inChan.send(formatEvent({ rejected: causeOf(error), message: line })).catch(() => {});
    };
    const options = { ...told, onDrop, onStatus: sayStatus };
    return { pipe: JetStreamSink.newWithPipeline(formatLines(events), nats, subject, options) };
  };
}
