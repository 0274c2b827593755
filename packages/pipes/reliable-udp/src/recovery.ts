// What to do about a late ack. Lateness alone cannot tell a lost datagram from a receiver that is
// slow or away, and a whole window sent again helps with neither. So:
//
// - A datagram counts as lost once a later one has been acked, and goes again while acks keep coming.
// - In silence, only probes go. The newest datagram is always one, since its ack shows that all those
//   before it are lost, and a receiver that is merely slow answers it last.
import { RoundTrip } from "./round-trip.js";

/** The time between probes other than the newest datagram, which may be one that never gets through. */
const PROBE_GAP = 100;
/** Far more than loss calls for, since a receiver with a full queue may turn a datagram away many times. */
const MOST_SENDS = 1_000;
const JITTER = 0.25;

/** A datagram that awaits its ack. */
export interface Flight {
  readonly serial: bigint;
  readonly created: number;
  sends: number;
  lastSent: number;
}

export interface Patience {
  readonly maxRetryTime: number;
  readonly expireTime: number;
}

export class Recovery {
  readonly roundTrip = new RoundTrip();
  resent = 0;
  readonly #maxRetryTime: number;
  readonly #expireTime: number;
  #newestSent = -1n;
  #newestAcked = -1n;
  #lastAck = -Infinity;
  #lastProbe = -Infinity;

  constructor({ maxRetryTime, expireTime }: Patience) {
    this.#maxRetryTime = maxRetryTime;
    this.#expireTime = expireTime;
  }

  /** The time to the next look at `flight`, after the nth. `chance` is from 0 to 1. */
  wait(flight: Flight, looks: number, now: number, chance: number): number {
    const backedOff = this.roundTrip.timeout * 2 ** (looks - 1);
    const wait = Math.min(backedOff, this.#maxRetryTime / (1 + JITTER)) * (1 + JITTER * chance);
    return Math.max(1, Math.min(wait, this.#expiry(flight) - now));
  }

  hasExpired(flight: Flight, now: number): boolean {
    return flight.sends > 0 && now >= this.#expiry(flight);
  }

  /** Whether to send `flight` now. If so, it counts as sent. */
  trySend(flight: Flight, now: number): boolean {
    if (flight.sends === 0) this.#newestSent = flight.serial;
    else if (this.#isLost(flight, now) || this.#tryProbe(flight, now)) this.resent++;
    else return false;
    flight.sends++;
    flight.lastSent = now;
    return true;
  }

  acked(flight: Flight, now: number): void {
    this.#lastAck = now;
    if (flight.serial > this.#newestAcked) this.#newestAcked = flight.serial;
    // The ack of a datagram that went twice could be for either (Karn).
    if (flight.sends === 1) this.roundTrip.sample(now - flight.lastSent);
  }

  /** While acks come, a datagram may only be queued behind others, unless it has had every chance. */
  #expiry({ created, sends }: Flight): number {
    return (sends < MOST_SENDS ? Math.max(created, this.#lastAck) : created) + this.#expireTime;
  }

  #isLost({ serial, lastSent }: Flight, now: number): boolean {
    return serial < this.#newestAcked && lastSent <= this.#lastAck && now - lastSent >= this.#lateAfter;
  }

  #tryProbe({ serial, lastSent }: Flight, now: number): boolean {
    if (now - lastSent < this.#lateAfter) return false;
    // Another probe's ack may end the silence before the newest has had its turn.
    if (now - this.#lastAck < this.#lateAfter)
      return serial === this.#newestSent && lastSent < this.#lastProbe;
    if (serial === this.#newestSent) this.roundTrip.backOff(this.#maxRetryTime / (1 + JITTER));
    else if (now - this.#lastProbe < Math.min(PROBE_GAP, this.#maxRetryTime / 10)) return false;
    else this.#lastProbe = now;
    return true;
  }

  /** Only a measured round trip may stretch the wait past `maxRetryTime`. */
  get #lateAfter(): number {
    const { timeout, smoothed = 0 } = this.roundTrip;
    return Math.min(timeout, Math.max(2 * smoothed, this.#maxRetryTime / (1 + JITTER)));
  }
}
