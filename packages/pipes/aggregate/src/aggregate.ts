// A metric with a receipt is held until its series' event leaves. One without is finished at once, so that memory goes
// by series and not by traffic, and `stats()` counts it as held. The exception is the first metric of the series that
// is flushed last: while it is held, the base goes on calling `step`, and does not end the output.
import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type Stats, type WaitingOn } from "@gopipes/core";
import { checkNumber, Fifo, nextTurn, type OwnOptionNames } from "@gopipes/core/author";
import type { Aggregated, SeriesTotal } from "./events.js";
import { Intervals } from "./intervals.js";
import { figuresOf } from "./metric.js";
import { type AggregateOptions, type Limits, limitsOf, type Refusals, refusalsOf } from "./options.js";
import { type Flushed, SeriesTable, type Share } from "./table.js";

export interface AggregateStats extends Stats {
  /** The series that it knows now. */
  readonly series: number;
  /** Of `processed`, the metrics. The rest are the items that it passed. */
  readonly aggregated: number;
  /** Of `sent`, the events that it made of those metrics. */
  readonly flushed: number;
}

type Held<T> = Item<T, Aggregated<T>>;

/** So many other items may wait for the reader before they hold up the metrics behind them. */
const MOST_PASSING = 1024;
/** A flush gives way after so many events. Otherwise the pipes before would stand still until its end. */
const EVENTS_A_TURN = 128;
/** Expiry looks at every series, so it runs at most this often in `maxIdle`. */
const SWEEPS = 10;

/**
 * Adds up StatsD metrics, and gives one event for each series and interval in their place. Other items pass.
 *
 * @example
 * const totals = AggregatePipe.newWithPipeline(events, 10_000);
 */
export class AggregatePipe<T> extends Pipe<T, Aggregated<T>> {
  protected static readonly pipeName = "AggregatePipe";
  protected static readonly pipeOptions: OwnOptionNames<AggregateOptions<never>> = {
    maxSeries: true,
    maxIdle: true,
    maxNameBytes: true,
    maxMembers: true,
    maxBytes: true,
    maxUnacked: true,
  };

  static new<T>(interval: number, options?: AggregateOptions<T>): AggregatePipe<T> {
    return new AggregatePipe(interval, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    interval: number,
    options?: AggregateOptions<NoInfer<T>>,
  ): AggregatePipe<T> {
    return new AggregatePipe<T>(interval, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    interval: number,
    options?: AggregateOptions<NoInfer<T>>,
  ): AggregatePipe<T> {
    return new AggregatePipe<T>(interval, options).follow(prev);
  }

  readonly #limits: Limits;
  readonly #refusals: Refusals;
  readonly #intervals: Intervals;
  readonly #table: SeriesTable<Held<T>>;
  /** What waits for the reader: flushed events, and items that pass. */
  #waiting = new Fifo<Flushed<Held<T>> | Held<T>>();
  readonly #flushAlarm = this.alarm(() => this.#endInterval());
  readonly #expiryAlarm = this.alarm(() => this.#expire(), { background: true });
  #intervalEnd = Infinity;
  #eventsThisTurn = 0;
  #passing = 0;
  #unacked = 0;
  #unheld = 0;
  #aggregated = 0;
  #flushed = 0;

  private constructor(interval: number, options: AggregateOptions<T> = {}) {
    super(options, { isGathering: () => (this.#waiting.length === 0 || this.#givesWay) && this.hasRoom() });
    checkNumber("AggregatePipe interval", interval, { min: 1 });
    this.#limits = limitsOf(options, interval);
    this.#refusals = refusalsOf(this.#limits);
    this.#intervals = new Intervals(interval, this.clock.now());
    this.#table = new SeriesTable(this.#limits);
  }

  /** Each series that it knows, oldest first, as it stands now. This does not wait for a flush or for the reader. */
  totals(): SeriesTotal[] {
    return this.#table.totals(this.clock.now() - this.#intervals.length);
  }

  override stats(): AggregateStats {
    const base = super.stats();
    const lost = this.stopped ? this.#unheld : 0;
    return {
      ...base,
      processed: base.processed - this.#unheld,
      held: base.held + this.#unheld - lost,
      dropped: base.dropped + lost,
      droppedBy:
        lost > 0 ? { ...base.droppedBy, aborted: (base.droppedBy.aborted ?? 0) + lost } : base.droppedBy,
      series: this.#table.size,
      aggregated: this.#aggregated,
      flushed: this.#flushed,
    };
  }

  protected override hasRoom(): boolean {
    return this.#passing < MOST_PASSING && this.#unacked < this.#limits.maxUnacked;
  }

  protected onItem(item: Held<T>): void {
    const figures = figuresOf(item.value);
    if (!figures) return this.#pass(item);
    const last = this.#table.open.at(-1);
    const share = this.#table.add(figures, item.value);
    if (typeof share === "string") return item.drop(...this.#refusals[share]);

    const isNewLast = this.#table.open.at(-1) !== last;
    if (!last) this.#awaitIntervalEnd();
    else if (isNewLast && last.held?.[0]?.hasReceipt === false) this.#letGo(last.held.shift()!, last);
    if (item.hasReceipt) this.#unacked++;
    if (item.hasReceipt || isNewLast) (share.held ??= []).push(item);
    else this.#letGo(item, share);
  }

  protected override step(): boolean {
    if (this.#waiting.length === 0) {
      // The rest of a closing chain cannot wait for the interval's end.
      if (!this.closing || this.hasRoom()) return false;
      this.#flush(this.clock.now());
    }
    if (!this.wanted || this.#givesWay) return false;
    const next = this.#waiting.shift();
    if ("series" in next) this.#emit(next);
    else {
      this.#passing--;
      next.emit(next.value as Aggregated<T>);
    }
    return true;
  }

  protected override onInputEnd(): void {
    if (this.#table.open.length > 0) this.#flush(this.clock.now());
  }

  protected override waitingOn(): WaitingOn {
    if (this.#waiting.length > 0) return "output";
    return this.hasRoom() ? "input" : "the end of the interval";
  }

  protected override onRelease(): void {
    this.#waiting = new Fifo();
  }

  get #givesWay(): boolean {
    return this.#eventsThisTurn >= EVENTS_A_TURN && !this.closing;
  }

  #pass(item: Held<T>): void {
    if (this.#waiting.length === 0 && this.wanted) return item.emit(item.value as Aggregated<T>);
    this.#passing++;
    this.#waiting.push(item);
  }

  #letGo(item: Held<T>, share: Share<Held<T>>): void {
    share.unheld++;
    this.#unheld++;
    item.finish();
  }

  #emit(flushed: Flushed<Held<T>>): void {
    const { series, timestamp, held = [], unheld } = flushed;
    for (const item of held) if (item.hasReceipt) this.#unacked--;
    this.#unheld -= unheld;
    this.#aggregated += held.length + unheld;
    this.#flushed++;
    if (++this.#eventsThisTurn === EVENTS_A_TURN)
      void nextTurn().then(() => this.act(() => (this.#eventsThisTurn = 0)));
    this.emitFor(held, series.eventOf(flushed, timestamp));
  }

  #awaitIntervalEnd(): void {
    this.#flushAlarm.set((this.#intervalEnd = this.#intervals.endAfter(this.clock.now())));
  }

  /** If its events would be too many to wait, the interval goes on, and nothing is lost but detail. */
  #endInterval(): void {
    const events = this.#waiting.length - this.#passing + this.#table.open.length;
    if (events > this.#limits.maxSeries) this.#awaitIntervalEnd();
    else this.#flush(this.#intervalEnd);
  }

  /** `end` is when the interval was over, which a late timer does not change. */
  #flush(end: number): void {
    const timestamp = this.#intervals.stamp(this.clock.wallTime() - (this.clock.now() - end));
    for (const flushed of this.#table.flush(timestamp, end)) this.#waiting.push(flushed);
    this.#flushAlarm.set(Infinity);
    if (this.#expiryAlarm.time === Infinity) this.#expiryAlarm.set(end + this.#limits.maxIdle);
  }

  #expire(): void {
    const [now, { maxIdle }] = [this.clock.now(), this.#limits];
    const earliest = this.#table.expire(now - maxIdle);
    this.#expiryAlarm.set(Math.max(earliest + maxIdle, now + maxIdle / SWEEPS));
  }
}
