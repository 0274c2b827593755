import { type Packet, UDPPipe } from "@gopipes/udp";

await UDPPipe.new(0, { onDrop: (packet: Packet) => packet.receivedAt });
