import { Buffer } from "node:buffer";
import { isSummaryType, type Metric, type MetricEvent, type SeriesTotal } from "./events.js";
import { detached } from "./members.js";
import { Series } from "./series.js";
import { listTags, seriesKey, type Tag } from "./tags.js";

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

export interface Flushed<Held> extends Readonly<Share<Held>> {
  readonly event: MetricEvent;
}

interface Row<Held> extends Share<Held> {
  readonly series: Series;
  /** The time of its last flush, or `Infinity` while it is in the open interval. */
  flushedAt: number;
}

/** All the series that are known, within bounds. Times are arguments. */
export class SeriesTable<Held> {
  readonly #bounds: Bounds;
  readonly #rows = new Map<string, Row<Held>>();
  #open: Row<Held>[] = [];
  #bytes = 0;

  constructor(bounds: Bounds) {
    this.#bounds = bounds;
  }

  get size(): number {
    return this.#rows.size;
  }

  /** The series of the open interval, in the order in which they will be flushed. */
  get open(): readonly Share<Held>[] {
    return this.#open;
  }

  /** Gives the share of the metric's series. Or it changes nothing, and gives the bound that is in the way. */
  add(metric: Metric): Share<Held> | keyof Bounds {
    const tags = listTags(metric.tags);
    const key = seriesKey(metric.type, metric.name, tags);
    let row = this.#rows.get(key);
    const bound =
      (row ? undefined : this.#boundOnNew(metric.name, tags)) ?? this.#boundOnMore(metric, row?.series);
    if (bound) return bound;

    row ??= this.#insert(key, metric, tags);
    const { series } = row;
    this.#bytes -= series.bytes;
    series.add(metric);
    this.#bytes += series.bytes;
    if (row.flushedAt !== Infinity) this.#open.push(row);
    row.flushedAt = Infinity;
    return row;
  }

  /** Ends the open interval. */
  flush(timestamp: string, now: number): Flushed<Held>[] {
    const rows = this.#open;
    this.#open = [];
    this.#bytes = 0;
    return rows.map((row) => {
      const flushed = { event: row.series.flush(timestamp), held: row.held, unheld: row.unheld };
      row.held = undefined;
      row.unheld = 0;
      row.flushedAt = now;
      return flushed;
    });
  }

  /** Forgets the series that have had nothing since a flush at `time` or before. Gives the earliest last flush of the rest. */
  expire(time: number): number {
    let earliest = Infinity;
    for (const [key, { flushedAt }] of this.#rows) {
      if (flushedAt <= time) this.#rows.delete(key);
      else earliest = Math.min(earliest, flushedAt);
    }
    return earliest;
  }

  /** Oldest first. Those whose last flush was at `idleSince` or before are idle. */
  totals(idleSince: number): SeriesTotal[] {
    return Array.from(this.#rows.values(), ({ series, flushedAt }) => series.total(flushedAt <= idleSince));
  }

  #boundOnNew(name: string, tags: readonly Tag[]): keyof Bounds | undefined {
    let bytes = Buffer.byteLength(name);
    for (const [tag, values] of tags)
      for (const value of values) bytes += Buffer.byteLength(tag) + Buffer.byteLength(value) + 2;
    if (bytes > this.#bounds.maxNameBytes) return "maxNameBytes";
    return this.#rows.size < this.#bounds.maxSeries ? undefined : "maxSeries";
  }

  #boundOnMore(metric: Metric, series: Series | undefined): keyof Bounds | undefined {
    const isFull = this.#bytes >= this.#bounds.maxBytes;
    if (metric.type !== "set") return isFull && isSummaryType(metric.type) ? "maxBytes" : undefined;
    const members = series?.members;
    const bound = isFull ? "maxBytes" : members?.size === this.#bounds.maxMembers ? "maxMembers" : undefined;
    return bound && !members?.has(metric.values[0]) ? bound : undefined;
  }

  #insert(key: string, { name, type }: Metric, tags: readonly Tag[]): Row<Held> {
    const own = detached({ key, name, tags });
    const row = { series: new Series(own.name, type, own.tags), flushedAt: 0, held: undefined, unheld: 0 };
    this.#rows.set(own.key, row);
    return row;
  }
}
