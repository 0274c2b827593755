// What to do about a late ack. Lateness alone cannot tell a lost datagram from a receiver that is
// slow or away, and a whole window sent again helps with neither. So:
//
// - A datagram counts as lost once a later one has been acked, and goes again while acks keep coming.
// - In silence, only probes go. The newest datagram is always one, since its ack shows that all those
//   before it are lost, and a receiver that is merely slow answers it last.
// - A round trip that was measured behind a queue, or across a pause, says nothing of a receiver that has
//   since emptied. So silence is judged by the receiver's pace, and an answered probe cuts the round trip down.
import { Pace } from "./pace.js";
import { RoundTrip } from "./round-trip.js";

/** The time between probes other than the newest datagram, which may be one that never gets through. */
const PROBE_GAP = 100;
/** Far more than loss calls for, since a receiver with a full queue may turn a datagram away many times. */
const MOST_SENDS = 1_000;
/** The silence after which an overdue datagram has had the receiver to itself, in units of `Pace.longest`. */
const LAST_CHANCE = 4;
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
  readonly #pace: Pace;
  /** Those that would have expired, but for the acks of others. */
  readonly #overdue = new Set<Flight>();
  /** When the last unusual silence ended, for as long as the round trip is in doubt because of it. */
  #backAt: number | undefined;
  #newestSent = -1n;
  #newestAcked = -1n;
  #lastAck = -Infinity;
  #lastProbe = -Infinity;

  constructor({ maxRetryTime, expireTime }: Patience) {
    this.#maxRetryTime = maxRetryTime;
    this.#expireTime = expireTime;
    this.#pace = new Pace(maxRetryTime / (1 + JITTER));
  }

  /** Not while one is overdue: a new datagram, sent as an ack comes, takes each place that a full queue frees. */
  get takesMore(): boolean {
    return this.#overdue.size === 0;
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
    if (flight.sends >= MOST_SENDS && now - flight.created >= this.#expireTime) this.#overdue.add(flight);
    return true;
  }

  acked(flight: Flight, now: number): void {
    this.#doubtRoundTrip(flight, now);
    this.#pace.sample(now - Math.max(this.#lastAck, flight.lastSent));
    this.#lastAck = now;
    if (flight.serial > this.#newestAcked) this.#newestAcked = flight.serial;
    // The ack of a datagram that went twice could be for either (Karn).
    if (flight.sends === 1) this.roundTrip.sample(now - flight.lastSent);
  }

  /** For a datagram that has been acked, or has expired. */
  forget(flight: Flight): void {
    this.#overdue.delete(flight);
  }

  #doubtRoundTrip({ created, sends, lastSent }: Flight, now: number): void {
    if (now - Math.max(this.#lastAck, created) > this.#pace.longest) this.#backAt = now;
    // A repeat that went after the last ack and has the next one found no queue before it.
    if (this.#backAt === undefined || sends === 1 || lastSent <= this.#lastAck) return;
    this.roundTrip.limit(this.#pace.longest);
    // Until then, acks may still come that measure the silence.
    if (lastSent > this.#backAt) this.#backAt = undefined;
  }

  /** While acks come, a datagram may only be queued behind others, or be waiting for a place in that queue. */
  #expiry(flight: Flight): number {
    const lastChance = this.#overdue.has(flight) ? LAST_CHANCE * this.#pace.longest : Infinity;
    return Math.max(flight.created, this.#lastAck) + Math.min(this.#expireTime, lastChance);
  }

  #isLost({ serial, lastSent }: Flight, now: number): boolean {
    return serial < this.#newestAcked && lastSent <= this.#lastAck && now - lastSent >= this.#lateAfter;
  }

  #tryProbe({ serial, lastSent }: Flight, now: number): boolean {
    const { usual, longest } = this.#pace;
    const quiet = Math.max(Math.min(this.#lateAfter, longest), usual);
    if (now - lastSent < quiet) return false;
    // Another probe's ack may end the silence before the newest has had its turn.
    if (now - this.#lastAck < quiet) return serial === this.#newestSent && lastSent < this.#lastProbe;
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
