import type { Pipeline } from "@gopipes/core";
import { syslogFrames } from "@gopipes/io";
import { TCPClient, type TCPClientOptions } from "@gopipes/tcp";
import { certificatesOf } from "../certificates.js";
import type { Endpoint } from "../endpoint.js";
import { type Format, formatOf, type Message, messagesOf } from "./formats.js";
import type { Open, Output, Setting } from "./output.js";
import { sending } from "./sending.js";

type Framer = TCPClientOptions<Message>["codec"];

/** A reader that takes both framings would take what follows for a count, and the lines after it for one frame. */
const BEFORE_A_COUNT = /(?<=^|\n)(?=\d+ [<{])/g;

/** A gauge that is set below zero has two lines, which the default codec would refuse. */
const STATSD_LINES: Framer = { encode: (lines) => `${String(lines).replace(BEFORE_A_COUNT, " ")}\n` };

export function prepare(url: Endpoint): Open {
  const format = formatOf(url);
  const codec = framerOf(url, format);
  const tls = url.scheme === "tls" && {
    ...certificatesOf(url),
    servername: url.option("servername", serverName),
  };
  return (feed, setting) => openClient(messagesOf(feed, format), url, setting, { codec, tls });
}

/** An output that writes each message to `url`: with no `codec`, as one line. */
export function openClient(
  messages: Pipeline<Message>,
  url: Endpoint,
  setting: Setting,
  options: Pick<TCPClientOptions<Message>, "codec" | "tls"> = {},
): Output {
  return { pipe: TCPClient.newWithPipeline(messages, url.address, { ...sending(setting), ...options }) };
}

function framerOf(url: Endpoint, format: Format): Framer {
  const framing =
    url.choice("framing", ["counted", "newline"]) ?? (format === "syslog" ? "counted" : "newline");
  if (framing === "counted" || format === "syslog") return syslogFrames({ framing });
  return format === "statsd" ? STATSD_LINES : undefined;
}

function serverName(text: string): string {
  if (/^[^\s\p{Cc}]{1,255}$/u.test(text)) return text;
  throw new Error("Expected a host name or an IP address.");
}
