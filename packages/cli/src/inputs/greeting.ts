import type { Format } from "@gopipes/codecs";
import { formatAddress } from "@gopipes/core/net";
import type { Input } from "./inputs.js";

/** Nothing can be sent to "every interface", but its loopback is one of them. */
const LOOPBACK_OF: Readonly<Record<string, string>> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

/** For the formats that would reject what `logger` sends. */
const SAMPLES: Partial<Record<Format, string>> = {
  statsd: "hello:1|c",
  json: '{"hello":1}',
  gelf: '{"version":"1.1","host":"example","short_message":"hello"}',
};

/** A command that sends a first event. There is none for TLS. */
export function howToSend(inputs: readonly Input[], reliable = false): string[] {
  const input =
    inputs.find(({ scheme }) => scheme === "udp") ?? inputs.find(({ scheme }) => scheme === "tcp");
  return input ? [`send it something: ${commandFor(input, reliable)}`] : [];
}

function commandFor({ scheme, address, format }: Input, reliable: boolean): string {
  const { port } = address;
  const host = LOOPBACK_OF[address.host] ?? address.host;
  const sample = SAMPLES[format];
  if (scheme === "tcp")
    return sample ? `echo '${sample}' | nc -N ${host} ${port}` : `logger -T -n ${host} -P ${port} hello`;
  return sample || reliable
    ? `echo '${sample ?? "hello"}' | gopipes send${reliable ? " --reliable" : ""} --to ${formatAddress({ host, port })}`
    : `logger -d -n ${host} -P ${port} hello`;
}
