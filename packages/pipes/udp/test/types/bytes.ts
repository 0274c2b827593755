// Compiled, never run: programs that know packets only as bytes.
import { Channel, type SendChannel } from "@gopipes/channel";
import type { Pipe, Pipeline, PipeOptions } from "@gopipes/core";
import { type Address, type Packet, type Packetable, type UDPOptions, UDPPipe } from "@gopipes/udp";
import { expectTypeOf } from "vitest";

declare const udp: UDPPipe;
declare const packets: Pipeline<Packet>;
declare const common: PipeOptions<Packetable>;

expectTypeOf<Packetable["data"]>().toEqualTypeOf<Uint8Array>();
expectTypeOf<Packetable["address"]>().toEqualTypeOf<Address | undefined>();
const received = await udp.outChan.receive();
expectTypeOf(received.data).toEqualTypeOf<Buffer>();
expectTypeOf(received.address).toEqualTypeOf<Address>();

// Each way to name the input's type.
expectTypeOf<Parameters<UDPPipe["inChan"]["send"]>[0]>().toEqualTypeOf<Packetable>();
expectTypeOf<UDPPipe["inChan"] extends SendChannel<infer In> ? In : never>().toEqualTypeOf<Packetable>();
expectTypeOf<UDPPipe extends Pipe<infer In, Packet> ? In : never>().toEqualTypeOf<Packetable>();
export const base: Pipe<Packetable, Packet> = udp;

export const input: SendChannel<Packetable> = udp.inChan;
export const replies: SendChannel<Packet> = udp.inChan;
export let chosen = udp.inChan;
chosen = new Channel<Packetable>();
chosen = input;
export const standIn: Pick<UDPPipe, "inChan"> = { inChan: new Channel<Packetable>() };
await Promise.all([received].map((packet) => udp.inChan.send(packet)));
[received].forEach(udp.inChan.trySend.bind(udp.inChan));

await UDPPipe.new(0, { onDrop: ({ data, address }) => console.log(data.byteLength, address?.port) });
await UDPPipe.new({ listen: 0, onDrop: (packet: Packetable) => packet.data.subarray(8) });
await UDPPipe.new(0, { onDrop: (packet) => (packet as Packet).receivedAt });
await UDPPipe.newWithChannel(new Channel<Packetable>(), 0, common);
await UDPPipe.newWithPipeline(packets, 0, common);
export const options: PipeOptions<Packetable> = {} as UDPOptions;
