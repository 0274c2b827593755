import type { Format } from "@gopipes/codecs";
import { type Address, formatAddress } from "@gopipes/udp";

/** Nothing can be sent to "every interface", but its loopback is one of them. */
const LOOPBACK_OF: Readonly<Record<string, string>> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

/** For the formats that would reject what `logger` sends. */
const SAMPLES: Partial<Record<Format, string>> = {
  statsd: "hello:1|c",
  json: '{"hello":1}',
  gelf: '{"version":"1.1","host":"example","short_message":"hello"}',
};

export function greeting(address: Address, format: Format, reliable = false): string[] {
  const { port } = address;
  const host = LOOPBACK_OF[address.host] ?? address.host;
  const sample = SAMPLES[format];
  const command =
    sample || reliable
      ? `echo '${sample ?? "hello"}' | gopipes send${reliable ? " --reliable" : ""} --to ${formatAddress({ host, port })}`
      : `logger -d -n ${host} -P ${port} hello`;
  return [`listening on udp://${formatAddress(address)}`, `send it something: ${command}`];
}
