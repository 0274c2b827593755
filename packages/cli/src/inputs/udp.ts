import { type Address, UDPPipe, type UDPOptions } from "@gopipes/udp";
import type { Endpoint } from "../endpoint.js";
import { stage } from "../stage.js";
import * as values from "../values.js";
import type { Listen } from "./listener.js";

/** Milliseconds. At a few thousand datagrams a second, waking for each would be most of the cost. */
const GATHER = 8;

export function prepare(url: Endpoint): Listen {
  const place = url.option("interface", values.word);
  return listenOn(url.address, place === undefined ? undefined : { interface: place });
}

/** A multicast address joins its group. */
export function listenOn(listen: Address | string, multicast?: UDPOptions["multicast"]): Listen {
  return async (name, { queue, recvBuffer, reusePort, reliable }) => {
    const socket = { listen, queue, recvBufferSize: recvBuffer, reusePort };
    if (reliable && multicast) throw new Error(`--reliable cannot ${name} with the option "interface"`);
    if (reliable) return (await import("./reliable.js")).receiveReliably(name, socket);
    const overflow = "its queue is full, as datagrams come faster than they are written; see --queue";
    const udp = await UDPPipe.new(socket, { ...stage(name, { overflow }), multicast, gather: GATHER });
    // Half, since a queue that was full may have gone down a little by the time it is looked at.
    const backedUp = (): boolean => udp.stats().queueFill >= 0.5;
    return { packets: udp, address: udp.address, kernel: { stats: () => udp.stats(), backedUp } };
  };
}
