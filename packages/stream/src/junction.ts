// The stages that make tuples of the items of several sources.
import { type Item, Pipe, type Pipeline, type PipeOptions, type WaitingOn } from "@gopipes/core";
import { emitPartFor, supervise } from "@gopipes/core/internal";
import { LanePipe } from "./lane.js";
import { joining, type Origin, pipelineOf } from "./sources.js";

/** An item's value, and the place of its source. */
interface Placed {
  readonly place: number;
  readonly value: unknown;
}

type Member = Item<Placed, unknown[]>;

abstract class JunctionPipe extends Pipe<Placed, unknown[]> {
  protected readonly lanes: LanePipe[] = [];
  readonly #options: PipeOptions<unknown>;

  protected constructor(options: PipeOptions<unknown>) {
    const { onDrop } = options;
    super(
      { ...options, onDrop: onDrop && (({ value }, reason, error) => onDrop(value, reason, error)) },
      { passesOn: true },
    );
    this.#options = options;
  }

  /** All the items of the source at `place` have come. */
  protected abstract onSourceEnd(place: number, failed: boolean): void;

  /** `onWaiting` is as a lane's. */
  protected connect(origins: readonly Origin[], onWaiting?: () => void): Pipeline<unknown> {
    const options = this.#options;
    const lane = (origin: Origin, place: number): LanePipe => {
      const rules = {
        wrap: (value: unknown): Placed => ({ place, value }),
        onWaiting: onWaiting && (() => this.act(onWaiting)),
        onEnd: (failure: unknown) => this.act(() => this.#sourceEnded(place, failure)),
      };
      const name = `${options.name} source ${place + 1}`;
      return (this.lanes[place] = LanePipe.after(pipelineOf(origin, options), rules, { ...options, name }));
    };
    return joining(origins, lane, (lanes) => this.follow(...(lanes as Pipeline<Placed>[])));
  }

  protected override hasRoom(): boolean {
    return true;
  }

  protected override waitingOn(): WaitingOn {
    return "input";
  }

  #sourceEnded(place: number, failure: unknown): void {
    // An input that is cut is not read to its end, where its failure is.
    if (failure !== undefined) supervise(this)?.endWith(failure);
    this.onSourceEnd(place, failure !== undefined);
  }
}

/** Items wait in their lanes until each lane has one. So what is left over at the end is dropped there. */
export class ZipPipe extends JunctionPipe {
  static of(origins: readonly Origin[], options: PipeOptions<unknown>): Pipeline<unknown> {
    const pipe = new ZipPipe(options);
    return pipe.connect(origins, () => {
      pipe.#waiting++;
      pipe.#advance();
    });
  }

  /** How many lanes have an item for the next row. */
  #waiting = 0;
  /** How many items of this row are on their way from the lanes. */
  #missing = 0;
  #row: Member[] = [];
  #isLastRow = false;

  protected onItem(item: Member): void {
    const row = this.#row;
    row[item.value.place] = item;
    if (--this.#missing > 0) return;
    this.#row = [];
    this.emitFor(row, valuesOf(row));
    this.#advance();
  }

  protected onSourceEnd(): void {
    this.#isLastRow = true;
    this.#advance();
  }

  #advance(): void {
    if (this.#missing > 0) return;
    if (this.#isLastRow) return this.cutInput();
    if (this.#waiting < this.lanes.length) return;
    this.#missing = this.#waiting;
    this.#waiting = 0;
    for (const lane of this.lanes) lane.pass();
  }
}

/** Holds the latest item of each source, since more tuples may yet come of it. */
export class LatestPipe extends JunctionPipe {
  static of(origins: readonly Origin[], options: PipeOptions<unknown>): Pipeline<unknown> {
    return new LatestPipe(options).connect(origins);
  }

  readonly #latest: Member[] = [];
  /** How many sources have given an item. */
  #heard = 0;

  protected onItem(item: Member): void {
    const latest = this.#latest;
    const older = latest[item.value.place];
    latest[item.value.place] = item;
    if (!older) this.#heard++;
    else if (this.#isComplete) older.finish();
    else older.drop("skipped");
    if (this.#isComplete) emitPartFor(this, latest, valuesOf(latest));
  }

  /** With a source that gave nothing there can be no tuple, and the others' items would all be skipped. */
  protected onSourceEnd(place: number, failed: boolean): void {
    if (failed || !this.#latest[place]) this.cutInput();
  }

  protected override onInputEnd(): void {
    this.#latest.splice(0).forEach((item) => (this.#isComplete ? item.finish() : item.drop("aborted")));
  }

  get #isComplete(): boolean {
    return this.#heard === this.lanes.length;
  }
}

function valuesOf(members: readonly Member[]): unknown[] {
  return members.map((item) => item.value.value);
}
