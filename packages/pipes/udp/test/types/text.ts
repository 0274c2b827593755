// Compiled, never run. An `@ts-expect-error` above a line that compiles is itself an error.
import { Channel, select, type SendChannel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import type { Pipeline } from "@gopipes/core";
import { feed } from "@gopipes/testing";
import { ConnType, type OutgoingPacket, UDPPipe } from "@gopipes/udp";

declare const udp: UDPPipe;
declare const lines: Pipeline<string>;
declare const either: OutgoingPacket;

await udp.inChan.send({ data: "text", address: "[::1]:514" });
udp.inChan.trySend(either);
await select({ sent: udp.inChan.sending(either) });
await feed<OutgoingPacket>(udp, [either]);
export const texts: SendChannel<{ data: string }> = udp.inChan;

await UDPPipe.newWithChannel(new Channel<{ data: string }>(), 0);
await UDPPipe.newWithParams(new Channel<OutgoingPacket>(), ":0", ConnType.Server, 0);
await UDPPipe.newWithPipeline(
  ConverterPipe.newWithPipeline(lines, (data) => ({ data })),
  { connect: ":514", onDrop: ({ data }) => data.byteLength },
);

// @ts-expect-error -- text is a packet's data, and not a packet
await udp.inChan.send("text");
// @ts-expect-error -- a port is no address
await udp.inChan.send({ data: "text", address: 514 });
// @ts-expect-error -- the same from a pipeline
await UDPPipe.newWithPipeline(lines, 0);
