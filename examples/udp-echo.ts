// Sends every datagram back to its sender.
import { Channel, formatAddress, type Packet, UDPPipe } from "gopipes";

const [listen = "127.0.0.1:9092"] = process.argv.slice(2);

const replies = new Channel<Packet>();
const udp = await UDPPipe.newWithChannel(replies, { listen });
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void udp.close());
console.error(`listening on udp://${formatAddress(udp.address)}`);

// A packet's address is its sender's, so the packet is its own reply.
for await (const packet of udp) await replies.send(packet);
