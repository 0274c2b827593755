import { DDSketch } from "@datadog/sketches-js";
import type { Percentiles, SummaryEvent } from "./events.js";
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

type Extent = Pick<SummaryEvent, "sum" | "min" | "max">;
type Figures = Extent & Percentiles;

/** The samples of one timer, histogram or distribution in one interval. */
export class Samples {
  #exact: number[] = [];
  #sketch: DDSketch | undefined;
  /** Of the samples in the sketch. */
  #extent: Extent | undefined;
  #figures: Figures | undefined;
  #usual = 1;

  /** Gives how many more bytes it now takes. */
  add(value: number): number {
    if (!this.#sketch && this.#exact.length < MOST_EXACT) {
      this.#exact.push(value);
      return BYTES_EACH;
    }
    const before = this.#sketch ? binsOf(this.#sketch) : MOST_EXACT;
    const sketch = (this.#sketch ??= this.#startSketch());
    widen(this.#extent!, value);
    sketch.accept(this.#withinReach(value));
    return BYTES_EACH * (binsOf(sketch) - before);
  }

  /** Lets go of the samples, so nothing can be added afterwards. */
  figures(): Figures {
    if (this.#figures) return this.#figures;
    this.#figures = this.#findFigures();
    this.#sketch = undefined;
    this.#exact.length = 0;
    return this.#figures;
  }

  /** A percentile is the sample whose rank is that share of their number, rounded, as in the `statsd` daemon. */
  #findFigures(): Figures {
    const { sum, min, max } = this.#extent ?? extentOf(this.#exact);
    const sketch = this.#sketch;
    const sorted = this.#exact.sort(ascending);
    const count = sketch?.count ?? sorted.length;
    const at = (percent: number): number => {
      const index = Math.max(Math.round((percent / 100) * count), 1) - 1;
      if (!sketch) return sorted[index]!;
      // The sketch rounds a rank down. Aiming between two keeps a rounding error from picking the sample before.
      const quantile = Math.min((index + 0.5) / (count - 1), 1);
      return clamp(sketch.getValueAtQuantile(quantile), min, max);
    };
    return { sum, min, max, p50: at(50), p90: at(90), p95: at(95), p99: at(99) };
  }

  #startSketch(): DDSketch {
    this.#extent = extentOf(this.#exact);
    const sizes = this.#exact.map(Math.abs).filter(Boolean).sort(ascending);
    this.#usual = sizes[sizes.length >> 1] ?? 1;
    const sketch = new DDSketch({ relativeAccuracy: ACCURACY });
    for (const value of this.#exact) sketch.accept(this.#withinReach(value));
    this.#exact = [];
    return sketch;
  }

  #withinReach(value: number): number {
    return Math.sign(value) * clamp(Math.abs(value), this.#usual / REACH, this.#usual * REACH);
  }
}

function extentOf(values: readonly number[]): Extent {
  const extent = { sum: 0, min: Infinity, max: -Infinity };
  for (const value of values) widen(extent, value);
  return extent;
}

function widen(extent: Extent, value: number): void {
  extent.sum = finite(extent.sum + value);
  if (value < extent.min) extent.min = value;
  if (value > extent.max) extent.max = value;
}

function binsOf({ store, negativeStore }: DDSketch): number {
  return store.length() + negativeStore.length();
}

function ascending(one: number, other: number): number {
  return one - other;
}
