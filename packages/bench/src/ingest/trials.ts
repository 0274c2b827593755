import type { Receiver } from "./receivers.js";
import { Sender } from "./sender.js";
import { Service } from "./service.js";
import type { Traffic } from "./traffic.js";

export interface Load {
  /** Datagrams a second. */
  readonly rate: number;
  readonly seconds: number;
}

/** A new receiver gets `warming`, for the compiler, and is then measured under the load. */
export interface Plan extends Load {
  readonly warming: Load;
}

export interface Trial {
  /** Datagrams a second that were really sent. */
  readonly offered: number;
  /** The share of their events that was never written. */
  readonly lost: number;
  /** Microseconds for each event that was written. */
  readonly cpu: number;
  /** In MB, warming included. */
  readonly peakMemory: number;
}

export const MOST_LOST = 0.001;
export const WARMING: Load = { rate: 50_000, seconds: 1 };
const SEARCH = { from: 40_000, to: 1_280_000, steps: 6, seconds: 4 };

export const fellShort = (offered: number, rate: number): boolean => offered < 0.98 * rate;

export async function trial(receiver: Receiver, traffic: Traffic, plan: Plan): Promise<Trial> {
  await using service = await Service.start(receiver, traffic.protocol);
  using sender = new Sender(service.port, traffic);
  const warming = await sender.send(plan.warming.rate, plan.warming.seconds);
  const [from, before] = [await service.settled(), service.cpu];
  const { datagrams, events } = await sender.send(plan.rate, plan.seconds);
  const [to, after] = [await service.settled(), service.cpu];

  const all = await service.written(traffic.corpus, to);
  const most = warming.events + events;
  if (all > most) throw new Error(`a receiver wrote ${all} lines for ${most} events`);
  const written = all - (await service.written(traffic.corpus, from));
  return {
    offered: datagrams / plan.seconds,
    lost: 1 - written / events,
    cpu: (after - before) / written,
    peakMemory: service.peakMemory,
  };
}

/** Found by bisection, to within 6%, or 0 below its range. If the sender was the limit, the receiver may take more. */
export async function highestRate(
  receiver: Receiver,
  traffic: Traffic,
): Promise<{ best: number; senderWasLimit: boolean }> {
  let { from, to } = SEARCH;
  let [best, senderFellShort] = [0, false];
  for (let step = 0; step < SEARCH.steps; step++) {
    const rate = Math.sqrt(from * to);
    const { offered, lost } = await trial(receiver, traffic, {
      rate,
      seconds: SEARCH.seconds,
      warming: WARMING,
    });
    if (lost >= MOST_LOST) to = rate;
    else [from, best, senderFellShort] = [rate, Math.max(best, offered), fellShort(offered, rate)];
  }
  return { best, senderWasLimit: senderFellShort || to === SEARCH.to };
}

/** Events written a second while more are offered. What is written after the flood does not count. */
export async function flood(
  receiver: Receiver,
  traffic: Traffic,
  plan: Plan,
): Promise<{ offered: number; written: number }> {
  await using service = await Service.start(receiver, traffic.protocol);
  using sender = new Sender(service.port, traffic);
  await sender.send(plan.warming.rate, plan.warming.seconds);
  const from = service.bytesWritten;
  const { datagrams } = await sender.send(plan.rate, plan.seconds);
  const to = service.bytesWritten;
  const written = (await service.written(traffic.corpus, to)) - (await service.written(traffic.corpus, from));
  return { offered: datagrams / plan.seconds, written: written / plan.seconds };
}
