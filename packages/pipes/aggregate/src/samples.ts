import { DDSketch } from "@datadog/sketches-js";
import type { Percentiles } from "./events.js";
import { clamp, finite } from "./finite.js";

/** So many samples take no more room than the smallest sketch, and give exact percentiles. */
const MOST_EXACT = 128;
const ACCURACY = 0.01;
/**
 * A sketch has a bin for each 2% between its least and greatest magnitude, so magnitudes are kept within this factor
 * of the usual one. The library's own bound merges the bins at one end, where one wild sample would spoil all others.
 */
const REACH = 1e15;
const BYTES_EACH = 8;

/** The samples of one timer, histogram or distribution in one interval. */
export class Samples {
  sum = 0;
  min = Infinity;
  max = -Infinity;
  #exact: number[] = [];
  #sketch: DDSketch | undefined;
  #usual = 1;

  get bytes(): number {
    const sketch = this.#sketch;
    return BYTES_EACH * (sketch ? sketch.store.length() + sketch.negativeStore.length() : this.#exact.length);
  }

  add(value: number): void {
    this.sum = finite(this.sum + value);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (this.#sketch) this.#sketch.accept(this.#withinReach(value));
    else if (this.#exact.push(value) > MOST_EXACT) this.#startSketch();
  }

  /** Each is the sample whose rank is that share of their number, rounded, as in the `statsd` daemon. */
  percentiles(): Percentiles {
    const sketch = this.#sketch;
    const sorted = this.#exact.sort(ascending);
    const count = sketch?.count ?? sorted.length;
    const at = (percent: number): number => {
      const index = Math.max(Math.round((percent / 100) * count), 1) - 1;
      if (!sketch) return sorted[index]!;
      // The sketch rounds a rank down. Aiming between two keeps a rounding error from picking the sample before.
      const quantile = Math.min((index + 0.5) / (count - 1), 1);
      return clamp(sketch.getValueAtQuantile(quantile), this.min, this.max);
    };
    return { p50: at(50), p90: at(90), p95: at(95), p99: at(99) };
  }

  #startSketch(): void {
    const sizes = this.#exact.map(Math.abs).filter(Boolean).sort(ascending);
    this.#usual = sizes[sizes.length >> 1] ?? 1;
    this.#sketch = new DDSketch({ relativeAccuracy: ACCURACY });
    for (const value of this.#exact) this.#sketch.accept(this.#withinReach(value));
    this.#exact = [];
  }

  #withinReach(value: number): number {
    return Math.sign(value) * clamp(Math.abs(value), this.#usual / REACH, this.#usual * REACH);
  }
}

function ascending(one: number, other: number): number {
  return one - other;
}
