// The forms in which udp://, tcp:// and tls:// send an event.
import { relayStatsd, relaySyslog, type StatsdEvent } from "@gopipes/codecs";
import { type Pipeline, SKIP } from "@gopipes/core";
import type { Endpoint } from "../endpoint.js";
import type { Feed } from "./output.js";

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
