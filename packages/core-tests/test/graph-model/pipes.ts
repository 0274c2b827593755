// The model's own pipes: sources whose receipts it can watch, a store in memory, and an early end.
import { type Item, type Outcome, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";

/** An atom names one delivery of a source's item, and its path since. A batch has several. */
export type Value = readonly string[];

export interface Witness {
  /** A value is about to be sent. The result, if there is one, is its receipt. */
  sent(value: Value): ((outcome: Outcome) => void) | undefined;
  stored(value: Value): void;
}

export interface Keeping {
  readonly stock: readonly string[];
  readonly resends: boolean;
  readonly ends: "ends" | "stays open" | "fails";
  readonly failure: Error;
  readonly witness: Witness;
}

const RESEND_DELAY = 50;

/** Sends its stock and, as a store, its input. One that resends keeps each item until that is acked or rejected. */
export class Keeper extends Pipe<Value, Value> {
  static source(keeping: Keeping, options: PipeOptions<Value>) {
    const source = new Keeper(keeping, options, "source").open();
    source.inChan.close();
    return source;
  }

  static store(prev: Pipeline<Value>, keeping: Keeping, options: PipeOptions<Value>) {
    return new Keeper(keeping, options, "store").follow(prev);
  }

  readonly #keeping: Keeping;
  readonly #ready: string[];
  readonly #nakked: string[] = [];
  readonly #syncing: Item<Value, Value>[] = [];
  readonly #resend = this.alarm(() => this.#ready.push(...this.#nakked.splice(0)));
  readonly #sync = this.alarm(() => {
    for (const item of this.#syncing.splice(0)) {
      this.#keeping.witness.stored(item.value);
      this.#ready.push(...item.value);
      item.finish();
    }
  });
  #serial = 0;
  #out = 0;
  #inputEnded = false;

  private constructor(keeping: Keeping, options: PipeOptions<Value>, role: "source" | "store") {
    super(options, { role });
    this.#keeping = keeping;
    this.#ready = [...keeping.stock];
  }

  protected override hasRoom() {
    return this.held < 3;
  }

  protected onItem(item: Item<Value, Value>) {
    if (this.#syncing.push(item) === 1) this.#sync.set(this.clock.now() + 1);
  }

  protected override onInputEnd() {
    this.#inputEnded = true;
  }

  protected override step() {
    const { resends, ends, failure } = this.#keeping;
    const spent =
      this.#ready.length + this.#nakked.length === 0 && !(resends && this.#out > 0 && !this.wanted);
    if (this.#inputEnded && this.held === 0 && (spent || this.closing)) {
      if (this.closing || ends === "ends") this.end();
      else if (ends === "fails") this.fail(failure);
      return false;
    }
    const atom = this.wanted ? this.#ready.shift() : undefined;
    if (atom !== undefined) this.#send(atom);
    return atom !== undefined;
  }

  #send(atom: string) {
    const value = [`${atom}@${this.#serial++}`];
    const receipt = this.#keeping.witness.sent(value);
    if (!receipt) return this.send(value);
    this.#out++;
    this.send(value, (outcome) => {
      this.#out--;
      receipt(outcome);
      if (outcome !== "nak" || !this.#keeping.resends) return;
      if (this.#nakked.push(atom) === 1) this.#resend.set(this.clock.now() + RESEND_DELAY);
    });
  }
}

export class Take extends Pipe<Value, Value> {
  static after(prev: Pipeline<Value>, count: number, options: PipeOptions<Value>) {
    const pipe = new Take(options);
    pipe.#left = count;
    return pipe.follow(prev);
  }

  #left = 0;

  protected onItem(item: Item<Value, Value>) {
    item.emit(item.value);
    if (--this.#left === 0) this.cutInput();
  }
}
