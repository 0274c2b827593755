import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { Fifo } from "@gopipes/core/author";
import type { Packet } from "@gopipes/udp";
import { stage } from "../stage.js";

/** A host may be this far ahead of its rate. */
const BURST_TIME = 1000;
const TICK = 10;
const NEWLINE = 0x0a;
/** One host may fill this much of the receiver's queue, which leaves room for the others. */
const SHARE = 1 / 4;
/** The same, of the receiver's 32 MiB. */
const MOST_BYTES = SHARE * 32 * 2 ** 20;

interface Host {
  readonly waiting: Fifo<Item<Packet, Packet>>;
  bytes: number;
  /** When it will have paid, at its rate, for all that has passed. */
  paidAt: number;
}

/** `--sender-rate` for senders that await acks. A drop would ack the excess, so here it waits. */
export function paceSenders(packets: Pipeline<Packet>, rate: number, queue: number): Pipeline<Packet> {
  const overflow = ({ address }: Packet): string =>
    `${address.host} sends far more than --sender-rate; the excess is not acked, so it will be sent again`;
  return SenderPace.newWithPipeline(
    packets,
    rate,
    Math.ceil(queue * SHARE),
    stage("pace senders", { overflow }),
  );
}

/** Hosts take turns, each at `rate` lines a second. The receiver bounds how much waits in all. */
export class SenderPace extends Pipe<Packet, Packet> {
  static newWithPipeline(
    prev: Pipeline<Packet>,
    rate: number,
    share: number,
    options: PipeOptions<Packet>,
  ): SenderPace {
    return new SenderPace(rate, share, options).follow(prev);
  }

  readonly #lineTime: number;
  readonly #share: number;
  readonly #hosts = new Map<string, Host>();
  /** A host with packets is in one of these two. */
  readonly #ready = new Fifo<Host>();
  readonly #early = new Set<Host>();
  readonly #tick = this.alarm(() => this.#review());
  readonly #sweep = this.alarm(() => this.#forget(), { background: true });

  private constructor(rate: number, share: number, options: PipeOptions<Packet>) {
    super(options);
    this.#lineTime = 1000 / rate;
    this.#share = share;
  }

  protected override hasRoom(): boolean {
    return true;
  }

  protected onItem(item: Item<Packet, Packet>): void {
    const { address, size } = item.value;
    let host = this.#hosts.get(address.host);
    if (!host) {
      this.#hosts.set(address.host, (host = { waiting: new Fifo(), bytes: 0, paidAt: -Infinity }));
      if (this.#sweep.time === Infinity) this.#sweep.set(this.clock.now() + BURST_TIME);
    }
    if (host.waiting.length >= this.#share || host.bytes >= MOST_BYTES) return item.drop("overflow");
    host.waiting.push(item);
    host.bytes += size;
    if (host.waiting.length === 1) this.#place(host);
  }

  protected override step(): boolean {
    if (this.#ready.length === 0 || !this.wanted) return false;
    const host = this.#ready.shift();
    const item = host.waiting.shift();
    host.bytes -= item.value.size;
    host.paidAt = Math.max(host.paidAt, this.clock.now()) + linesIn(item.value.data) * this.#lineTime;
    if (host.waiting.length > 0) this.#place(host);
    item.emit(item.value);
    return true;
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.#ready.length > 0) return "output";
    return this.held > 0 ? "tokens" : undefined;
  }

  /** A stop does not wait for the rate: what is held goes on at once. */
  #place(host: Host): void {
    const now = this.clock.now();
    if (this.closing || host.paidAt - now < BURST_TIME) {
      this.#early.delete(host);
      this.#ready.push(host);
    } else {
      this.#early.add(host);
      if (this.#tick.time === Infinity) this.#tick.set(now + TICK);
    }
  }

  #review(): void {
    for (const host of this.#early) this.#place(host);
  }

  #forget(): void {
    const now = this.clock.now();
    for (const [name, { waiting, paidAt }] of this.#hosts) {
      if (waiting.length === 0 && paidAt <= now) this.#hosts.delete(name);
    }
    if (this.#hosts.size > 0) this.#sweep.set(now + BURST_TIME);
  }
}

function linesIn(data: Uint8Array): number {
  let count = 1;
  for (let at = data.indexOf(NEWLINE); at >= 0 && at < data.length - 1; at = data.indexOf(NEWLINE, at + 1))
    count++;
  return count;
}
