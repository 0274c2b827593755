import { Buffer } from "node:buffer";
import { ByteCache } from "./byte-cache.js";
import { isSummaryType, type SeriesTotal } from "./events.js";
import { seriesKey } from "./key.js";
import { type Figures, identityOf } from "./metric.js";
import type { Samples } from "./samples.js";
import { type Result, Series } from "./series.js";
import { listTags, type Tag } from "./tags.js";

export interface Bounds {
  readonly maxSeries: number;
  readonly maxNameBytes: number;
  readonly maxMembers: number;
  readonly maxBytes: number;
}

/** The metrics that a series has taken in the open interval, for the table's owner to fill in. */
export interface Share<Held> {
  held: Held[] | undefined;
  /** How many more there are, of which nothing is kept. */
  unheld: number;
}

/** An event that is yet to be made. Making all of a flush's at once would keep a socket waiting. */
export interface Flushed<Held> extends Result, Readonly<Share<Held>> {
  readonly series: Pick<Series, "eventOf">;
  readonly timestamp: string;
}

class Row<Held> extends Series implements Share<Held> {
  isOpen = false;
  unheld = 0;
  held: Held[] | undefined = undefined;
  flushedAt = 0;

  hasBeenIdleSince(time: number): boolean {
    return !this.isOpen && this.flushedAt <= time;
  }
}

/** All the series that are known, within bounds. Times are arguments. */
export class SeriesTable<Held> {
  readonly #bounds: Bounds;
  readonly #rows = new Map<string, Row<Held>>();
  /** A quicker way to the same rows. A series has a key here for each order in which its tags have come. */
  #byScannedKey: ByteCache<Row<Held>>;
  #open: Row<Held>[] = [];
  /** Those of the last flush. The next one finds their percentiles, so that waiting events keep no more than these. */
  #flushedSamples: Samples[] = [];
  #bytes = 0;

  constructor(bounds: Bounds) {
    this.#bounds = bounds;
    this.#byScannedKey = new ByteCache(2 * bounds.maxSeries);
  }

  get size(): number {
    return this.#rows.size;
  }

  /** The series of the open interval, in the order in which they will be flushed. */
  get open(): readonly Share<Held>[] {
    return this.#open;
  }

  /** Gives the share of the series of `item`. Or it changes nothing, and gives the bound that is in the way. */
  add(metric: Figures, item: unknown): Share<Held> | keyof Bounds {
    const row = (metric.keyLength && this.#byScannedKey.get(metric.keyLength)) || this.#find(metric, item);
    if (typeof row === "string") return row;
    const bound = this.#boundOnMore(metric, row);
    if (bound) return bound;

    this.#bytes += row.add(metric);
    if (!row.isOpen) this.#open.push(row);
    row.isOpen = true;
    return row;
  }

  /** Ends the open interval. */
  flush(timestamp: string, now: number): Flushed<Held>[] {
    const rows = this.#open;
    this.#open = [];
    this.#bytes = 0;
    for (const samples of this.#flushedSamples.splice(0)) samples.figures();
    return rows.map((row) => {
      const { amount, samples } = row.flush();
      if (samples) this.#flushedSamples.push(samples);
      const flushed = { series: row, timestamp, amount, samples, held: row.held, unheld: row.unheld };
      row.held = undefined;
      row.unheld = 0;
      row.isOpen = false;
      row.flushedAt = now;
      return flushed;
    });
  }

  /** Forgets the series that have had nothing since a flush at `time` or before. Gives the earliest last flush of the rest. */
  expire(time: number): number {
    let earliest = Infinity;
    const before = this.#rows.size;
    for (const [key, row] of this.#rows) {
      if (row.hasBeenIdleSince(time)) this.#rows.delete(key);
      else if (!row.isOpen) earliest = Math.min(earliest, row.flushedAt);
    }
    if (this.#rows.size < before) this.#byScannedKey = new ByteCache(2 * this.#bounds.maxSeries);
    return earliest;
  }

  /** Oldest first. Those whose last flush was at `idleSince` or before are idle. */
  totals(idleSince: number): SeriesTotal[] {
    return Array.from(this.#rows.values(), (row) => row.total(row.hasBeenIdleSince(idleSince)));
  }

  #boundOnMore(metric: Figures, series: Series | undefined): keyof Bounds | undefined {
    const isFull = this.#bytes >= this.#bounds.maxBytes;
    if (metric.type !== "set") return isFull && isSummaryType(metric.type) ? "maxBytes" : undefined;
    const members = series?.members;
    const bound = isFull ? "maxBytes" : members?.size === this.#bounds.maxMembers ? "maxMembers" : undefined;
    return bound && !members?.has(metric.values[0]) ? bound : undefined;
  }

  #find(metric: Figures, item: unknown): Row<Held> | keyof Bounds {
    const { name, tags: given } = identityOf(item);
    const tags = listTags(given);
    if (sizeOf(name, tags) > this.#bounds.maxNameBytes) return "maxNameBytes";
    const key = seriesKey(metric.type, name, tags);
    let row = this.#rows.get(key);
    if (!row) {
      const bound =
        this.#rows.size >= this.#bounds.maxSeries ? "maxSeries" : this.#boundOnMore(metric, undefined);
      if (bound) return bound;
      this.#rows.set(key, (row = new Row(key, metric.type)));
    }
    if (metric.keyLength) this.#byScannedKey.set(metric.keyLength, row);
    return row;
  }
}

function sizeOf(name: string, tags: readonly Tag[]): number {
  let bytes = Buffer.byteLength(name);
  for (const [tag, values] of tags)
    for (const value of values) bytes += Buffer.byteLength(tag) + Buffer.byteLength(value) + 2;
  return bytes;
}
