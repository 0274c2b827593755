import type { Endpoint } from "../endpoint.js";
import { say } from "../terminal.js";
import * as values from "../values.js";
import { DatagramSink } from "./datagram-sink.js";
import { formatOf, messagesOf } from "./formats.js";
import type { Open } from "./output.js";
import { sending } from "./sending.js";

export function prepare(url: Endpoint): Open {
  const format = formatOf(url);
  const place = url.option("interface", values.word);
  const ttl = url.option("ttl", hops);
  const multicast = place === undefined && ttl === undefined ? undefined : { interface: place, ttl };
  const onRefused = (): void =>
    say(`${url.origin} refuses datagrams, so events are lost; is anything listening there?`);
  return (feed, setting) => ({
    pipe: DatagramSink.newWithPipeline(messagesOf(feed, format), url.address, {
      ...sending(setting),
      multicast,
      onRefused,
    }),
  });
}

function hops(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 255) return Number(text);
  throw new Error("Expected a whole number from 0 to 255.");
}
