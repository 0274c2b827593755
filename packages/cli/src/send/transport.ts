import type { Pipeline, PipeOptions } from "@gopipes/core";
import { NullConsumePipe } from "@gopipes/null-consume";
import { UDPPipe } from "@gopipes/udp";
import type { End } from "../service.js";
import type { LineDatagram } from "./datagrams.js";

/** How lines get to the receiver. */
export interface Transport {
  /** Does not end by itself, as a socket can always hear more. */
  readonly sink: End;
  sent(): number;
  /** What is known to have gone wrong with lines that were sent. */
  problem(): string | undefined;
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
    problem: () =>
      udp.stats().socketErrors === 0
        ? undefined
        : `${to} refused datagrams, so lines were lost; is anything listening there?`,
  };
}
