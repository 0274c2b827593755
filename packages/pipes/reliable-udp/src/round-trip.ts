// The retransmission timeout of RFC 6298, section 2, with limits that suit a data centre.

const FIRST_TIMEOUT = 1_000;
const LEAST_TIMEOUT = 50;
export const MOST_TIMEOUT = 10_000;

export class RoundTrip {
  /** `undefined` until the first sample. */
  smoothed: number | undefined;
  /** How long an ack may take before it is late. */
  timeout = FIRST_TIMEOUT;
  #variation = 0;

  sample(time: number): void {
    if (this.smoothed === undefined) {
      this.smoothed = time;
      this.#variation = time / 2;
    } else {
      this.#variation += (Math.abs(this.smoothed - time) - this.#variation) / 4;
      this.smoothed += (time - this.smoothed) / 8;
    }
    // The least timeout is also the margin, or a steady round trip would leave none.
    this.timeout = Math.min(this.smoothed + Math.max(4 * this.#variation, LEAST_TIMEOUT), MOST_TIMEOUT);
  }

  /** For when what was measured no longer holds. The timeout becomes `most` at the longest. */
  limit(most: number): void {
    this.timeout = Math.min(this.timeout, most);
    this.#variation = Math.min(this.#variation, most / 8);
    if (this.smoothed !== undefined) this.smoothed = Math.min(this.smoothed, most / 2);
  }

  /** Holds until the next sample. Else a path that has become slower would never yield one (Karn). */
  backOff(most: number): void {
    this.timeout = Math.max(this.timeout, Math.min(2 * this.timeout, most));
  }
}
