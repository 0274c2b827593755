// The forms in which udp://, tcp:// and tls:// send an event.
import { relayStatsd, relaySyslog, type StatsdEvent } from "@gopipes/codecs";
import { type DropReason, type Pipeline, type PipeOptions, SKIP } from "@gopipes/core";
import { causeOf } from "@gopipes/core/author";
import type { Endpoint } from "../endpoint.js";
import { stage } from "../stage.js";
import { say } from "../terminal.js";
import type { Feed, Setting } from "./output.js";

/** One event, with no framing. A string stands for its UTF-8. */
export type Message = string | Uint8Array;

const FORMATS = ["json", "syslog", "statsd"] as const;
export type Format = (typeof FORMATS)[number];

export function formatOf(url: Endpoint): Format {
  return url.choice("format", FORMATS) ?? "json";
}

export function messagesOf(feed: Feed, format: Format): Pipeline<Message> {
  if (format === "json") return feed.bytes();
  return feed.map<Message>(format === "syslog" ? relaySyslog : statsdOf);
}

function statsdOf(event: unknown): string | typeof SKIP {
  return (Object(event) as Partial<StatsdEvent>).format === "statsd"
    ? relayStatsd(event as StatsdEvent)
    : SKIP;
}

/** The options of a last stage that sends to `url`. It tells of outages, and sets aside what can never be sent. */
export function sending(
  url: Endpoint,
  { name, rejects, comesAgain }: Setting,
): PipeOptions<Message> & { onStatus(status: { ready: boolean; cause?: Error }): void } {
  const keep = (message: Message, reason: DropReason, error: unknown): Promise<void> | undefined =>
    reason === "aborted"
      ? undefined
      : rejects?.keep({ rejected: causeOf(error), message: Buffer.from(message).toString() }, comesAgain);
  return {
    ...stage<Message>(name, {}, keep),
    onStatus: ({ ready, cause }) =>
      say(ready ? `connected to ${url.origin}` : `waiting for ${url.origin}: ${causeOf(cause)}`),
  };
}
