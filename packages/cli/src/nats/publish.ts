import { formatEvent } from "@gopipes/codecs";
import type { Pipeline } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import type { SetAside } from "@gopipes/jetstream/internal";
import { keepSynced } from "../ingest/rejects.js";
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
  const { SET_ASIDE } = await import("@gopipes/jetstream/internal");
  return (events, rejects) => {
    const setAside: SetAside<string> | undefined =
      rejects &&
      ((line, cause, done) =>
        keepSynced(rejects.pipe.inChan, formatEvent({ rejected: causeOf(cause), message: line }), done));
    const options = { ...stage<string>("publish"), onStatus: sayStatus, [SET_ASIDE]: setAside };
    return { pipe: JetStreamSink.newWithPipeline(formatLines(events), nats, subject, options) };
  };
}
