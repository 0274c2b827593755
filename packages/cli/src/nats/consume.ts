import { isUtf8 } from "node:buffer";
import { ConverterPipe } from "@gopipes/converter";
import { printable } from "@gopipes/core/author";
import { type JetStreamMessage, JetStreamSource } from "@gopipes/jetstream";
import { CHECK } from "../ingest/rejects.js";
import { balanceOf } from "../ingest/summary.js";
import { type OutputFlags, writeLines } from "../output.js";
import type { Service, ServiceFlags } from "../service.js";
import { stage } from "../stage.js";
import type { NatsFlags } from "./flags.js";
import { sayStatus } from "./status.js";

export type ConsumeFlags = Required<NatsFlags> & OutputFlags & ServiceFlags;

/** fetch → check → write */
export function startConsume(flags: ConsumeFlags): Service {
  const { nats, subject, group } = flags;
  const messages = JetStreamSource.new(nats, subject, { ...stage("fetch"), group, onStatus: sayStatus });
  const lines = ConverterPipe.newWithPipeline(messages, lineOf, stage(CHECK, { error: notJson }));
  const out = writeLines(lines, flags, { comesAgain: true });
  return {
    sink: out.pipe,
    asides: [],
    files: [out],
    ready: [`consuming ${subject} in the group ${group}`],
    summarize: (report) => [balanceOf(report)],
  };
}

/** What `ingest` published passes unchanged. Anyone can publish, so the rest is made one harmless line of JSON. */
function lineOf({ data }: JetStreamMessage): string {
  if (!isUtf8(data)) throw new SyntaxError("it is not UTF-8");
  const text = data.toString();
  JSON.parse(text);
  // In JSON, these three stand only between values, and what `printable` escapes only within strings.
  return printable(text.replace(/[\t\n\r]/g, " "));
}

function notJson({ subject, sequence }: JetStreamMessage): string {
  return `message ${sequence} of the stream, on ${subject}, is not JSON; this group will not get it again`;
}
