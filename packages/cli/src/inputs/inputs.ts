// All the listeners of a service, as one supply of packets.
import { type Format, FORMATS } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { formatAddress, parseAddress } from "@gopipes/core/net";
import { MergePipe } from "@gopipes/fan";
import type { Packet } from "@gopipes/udp";
import { distinctNames, type Endpoint, readEndpoints } from "../endpoint.js";
import type { Labelled } from "../ingest/decode.js";
import { limitDatagrams, paceSenders } from "../ingest/sender-rate.js";
import { stage } from "../stage.js";
import type { Listen, Listener, ListenFlags } from "./listener.js";
import { INPUT_SCHEMES } from "./schemes.js";
import { listenOn } from "./udp.js";

export interface InputFlags extends ListenFlags {
  readonly listen?: string;
  readonly from?: readonly string[];
  readonly format: Format;
  readonly senderRate?: number;
}

/** A listener that has been checked, and is not yet open. */
export interface PlannedInput extends Pick<Endpoint, "scheme" | "address"> {
  readonly name: string;
  readonly format: Format;
  readonly listen: Listen;
}

export interface Input extends Listener, Pick<PlannedInput, "name" | "scheme" | "format"> {
  /** With the port that was bound. */
  readonly origin: string;
}

export const DEFAULT_LISTEN = "127.0.0.1:5514";

/** A throw is a usage error. */
export async function planInputs({
  listen,
  from = [],
  format,
  reliable,
}: InputFlags): Promise<PlannedInput[]> {
  const planned = await readEndpoints("--from", from, INPUT_SCHEMES, (url, module): PlannedInput => {
    const own = url.choice("format", FORMATS) ?? format;
    const { scheme, address, origin } = url;
    return { name: `receive ${origin}`, scheme, address, format: own, listen: module.prepare(url, own) };
  });
  const plain = listen ?? (from.length === 0 ? DEFAULT_LISTEN : undefined);
  if (plain !== undefined)
    planned.unshift({
      name: "receive",
      scheme: "udp",
      address: parseAddress(plain),
      format,
      listen: listenOn(plain),
    });
  if (reliable && !planned.some(({ scheme }) => scheme === "udp"))
    throw new Error("--reliable is for UDP, and no listener is; add --listen HOST:PORT");
  return distinctNames(planned);
}

export function formatsOf(inputs: readonly { readonly format: Format }[]): Format[] {
  return [...new Set(inputs.map(({ format }) => format))];
}

export async function openInputs(planned: readonly PlannedInput[], flags: ListenFlags): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const { name, scheme, format, listen } of planned) {
    const listener = await listen(name, flags);
    inputs.push({
      ...listener,
      name,
      scheme,
      format,
      origin: `${scheme}://${formatAddress(listener.address)}`,
    });
  }
  return inputs;
}

/** For each listener: receive → [its limit on senders] → [label]. Then, if there are several, a merge. */
export function packetsOf(
  inputs: readonly Input[],
  { senderRate, queue, reliable }: InputFlags,
): Pipeline<Labelled> {
  const formats = formatsOf(inputs);
  const each = inputs.map(({ packets, scheme, format }) => {
    const limit = reliable && scheme === "udp" ? paceSenders : limitDatagrams;
    const limited = senderRate === undefined ? packets : limit(packets, senderRate, queue);
    return format === formats[0] ? limited : label(limited, format, formats.indexOf(format));
  });
  return each.length === 1 ? each[0]! : MergePipe.newWithPipeline(each, stage("merge"));
}

function label(packets: Pipeline<Packet>, name: Format, format: number): Pipeline<Labelled> {
  return ConverterPipe.newWithPipeline(
    packets,
    ({ data, address, receivedAt, size }) => ({ data, address, receivedAt, size, format }),
    stage(`label as ${name}`),
  );
}
