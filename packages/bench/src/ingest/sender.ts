import { closeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { openSocket } from "./sendmmsg.js";
import type { Traffic } from "./traffic.js";

export const SOCKETS = 32;
const HOSTS = 16;
const TURN_MS = 20;

const never = new Int32Array(new SharedArrayBuffer(4));

export interface Sent {
  readonly datagrams: number;
  /** How many lines they should give. */
  readonly events: number;
}

/** Sends the bursts round and round, each from the next of its sockets, on many loopback addresses. */
export class Sender implements Disposable {
  readonly #traffic: Traffic;
  readonly #sockets: readonly number[];
  #calls = 0;

  constructor(port: number, traffic: Traffic) {
    this.#traffic = traffic;
    this.#sockets = Array.from({ length: SOCKETS }, (_, index) =>
      openSocket(1 + (index % HOSTS), port, traffic.protocol),
    );
  }

  /** Goes on where it stopped, with `rate` datagrams a second, evenly spaced, or as many as it can. */
  async send(rate: number, seconds: number): Promise<Sent> {
    const { bursts, messages } = this.#traffic;
    const sent = { datagrams: 0, events: 0 };
    const start = performance.now();
    for (let elapsed = 0, rested = 0; elapsed < seconds * 1000; elapsed = performance.now() - start) {
      const early = (sent.datagrams * 1000) / rate - elapsed;
      if (early > 0) {
        // Not a spin, so that a receiver with several threads can use this core too.
        Atomics.wait(never, 0, 0, early);
      } else {
        const { first, count, datagrams, events } = bursts[this.#calls % bursts.length]!;
        messages.send(this.#sockets[this.#calls++ % SOCKETS]!, first, count);
        sent.datagrams += datagrams;
        sent.events += events;
      }
      if (elapsed > rested + TURN_MS) rested = await setImmediate(elapsed);
    }
    return sent;
  }

  [Symbol.dispose](): void {
    for (const fd of this.#sockets) closeSync(fd);
  }
}
