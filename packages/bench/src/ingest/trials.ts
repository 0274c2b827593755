import type { Receiver } from "./receivers.js";
import { send } from "./sender.js";
import { Service } from "./service.js";

const SECONDS = 5;
const MOST_LOST = 0.001;
const SEARCH = { from: 12_500, to: 1_600_000, steps: 7 };

export interface Trial {
  /** Datagrams a second that were really sent. */
  readonly offered: number;
  /** The share of them that was never written. */
  readonly lost: number;
  /** Microseconds for each event that was written. */
  readonly cpu: number;
}

/** A receiver that has had a second's traffic, for the compiler, and how many events it made of that. */
export async function warmed(receiver: Receiver): Promise<[Service, number]> {
  const service = await Service.start(receiver);
  await send(service.port, 50_000, 1);
  return [service, await service.written()];
}

/** A new receiver, at one rate. */
export async function trial(receiver: Receiver, rate: number): Promise<Trial> {
  const [started, before] = await warmed(receiver);
  await using service = started;
  const { cpu } = service;
  const sent = await send(service.port, rate, SECONDS);
  const written = (await service.written()) - before;
  return { offered: sent / SECONDS, lost: 1 - written / sent, cpu: (service.cpu - cpu) / written };
}

/** Found by bisection, to within 4%. */
export async function highestRate(receiver: Receiver): Promise<number> {
  let { from, to } = SEARCH;
  let best = 0;
  for (let step = 0; step < SEARCH.steps; step++) {
    const rate = Math.sqrt(from * to);
    const { offered, lost } = await trial(receiver, rate);
    if (lost < MOST_LOST) [from, best] = [rate, Math.max(best, offered)];
    else to = rate;
  }
  return best;
}

/** Events written a second while `rate` are offered. What is written after the flood does not count. */
export async function floodedRate(
  receiver: Receiver,
  rate: number,
): Promise<{ offered: number; written: number }> {
  const [started, events] = await warmed(receiver);
  await using service = started;
  const before = service.bytesWritten;
  const sent = await send(service.port, rate, SECONDS);
  const written = (service.bytesWritten - before) / (before / events);
  return { offered: sent / SECONDS, written: written / SECONDS };
}
