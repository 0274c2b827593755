import type { Pipeline, PipeOptions } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import { NullConsumePipe } from "@gopipes/null-consume";
import { UDPPipe } from "@gopipes/udp";
import type { LineDatagram } from "../lines/datagrams.js";

/** How lines get to the receiver. */
export interface Transport {
  /** Need not end by itself, as a socket can always hear more. */
  readonly sink: LastPipe;
  sent(): number;
  /** How many lines were given up or aborted while they awaited an ack. */
  unacked(): number;
  /** What is known to have gone wrong with lines that were sent. `cutShort`: the input had more. */
  problems(cutShort: boolean): string[];
}

export async function plainUdp(
  datagrams: Pipeline<LineDatagram>,
  to: string,
  onDrop: PipeOptions<unknown>["onDrop"],
): Promise<Transport> {
  const udp = await UDPPipe.newWithPipeline(datagrams, { connect: to }, { name: "send", onDrop });
  return {
    sink: NullConsumePipe.newWithPipeline(udp, { name: "replies" }),
    sent() {
      const { processed, sent: replies } = udp.stats();
      return processed - replies;
    },
    unacked: () => 0,
    problems: () =>
      udp.stats().socketErrors === 0
        ? []
        : [`${to} refused datagrams, so lines were lost; is anything listening there?`],
  };
}
