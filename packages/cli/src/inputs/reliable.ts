import { ReliableReceiver } from "@gopipes/reliable-udp";
import { formatAddress, type Packet } from "@gopipes/udp";
import { stage } from "../stage.js";
import { say } from "../terminal.js";
import type { Listener } from "./listener.js";

const INTERVAL = 1000;
const ONLY_RELIABLE = '--reliable is only for senders such as "gopipes send --reliable"';

export async function receiveReliably(
  name: string,
  socket: Parameters<typeof ReliableReceiver.new>[0],
): Promise<Listener> {
  const causes = {
    duplicate: "a sender has sent a datagram again, as it does when an ack is lost or late",
    overflow: "its queue is full; what does not fit is not acked, so it will be sent again; see --queue",
    error: ({ address }: Packet) => `${formatAddress(address)} sent no serial number; ${ONLY_RELIABLE}`,
  };
  const receiver = await ReliableReceiver.new({ ...stage(name, causes), ...socket });

  const notes = (): string[] => {
    const { plain } = receiver.stats();
    const fault =
      "their first 8 bytes were taken for a serial number, so they were cut or dropped as repeats";
    return plain === 0 ? [] : [`plain datagrams came (${plain}): ${fault}; ${ONLY_RELIABLE}`];
  };
  const timer = setInterval(() => {
    for (const line of notes()) {
      say(line);
      clearInterval(timer);
    }
  }, INTERVAL).unref();

  return {
    packets: receiver,
    address: receiver.address,
    kernel: { stats: () => receiver.stats(), backedUp: () => false },
    notes,
  };
}
