import { Channel } from "@gopipes/channel";
import { causeOf, nextTurn, survey } from "@gopipes/core/author";
import type { IngestFlags } from "../../ingest/chain.js";
import { onFailure } from "../../service.js";
import { Shutdown } from "../../shutdown.js";
import type { Order, Timing } from "../messages.js";
import { buildChain, type Chain } from "./chain.js";
import { onOrder, tell } from "./port.js";
import { Stages } from "./stages.js";

/** How often counts are sent that have changed with no line to show for it. */
const INTERVAL = 100;
/** How long news waits for the end of the batch that is under way. Each message costs the main thread a write. */
const LINGER = 25;

/** A worker's life: it follows orders, and sends news, until its chain has ended. */
export class Work {
  static async run(flags: IngestFlags): Promise<void> {
    let work: Work | undefined;
    const chain = await buildChain(flags, () => work && work.#tellSoon());
    work = new Work(chain, flags.shutdownTimeout);
    await work.#run();
  }

  readonly #chain: Chain;
  readonly #stages: Stages;
  readonly #shutdown: Shutdown;
  /** The main thread bounds how many. */
  readonly #batches = new Channel<Extract<Order, { kind: "batch" }>>(Infinity);
  #isInBatch = false;
  #cancelTelling: (() => void) | undefined;
  #counts = "";

  private constructor(chain: Chain, timeout: number) {
    const { feed, extended, sink } = (this.#chain = chain);
    const head = extended.headFor(sink);
    this.#stages = new Stages(feed, head, sink);
    this.#shutdown = new Shutdown({ sink, head, asides: [] }, timeout);
  }

  async #run(): Promise<void> {
    const { feed, extended, sink } = this.#chain;
    this.#tell();
    tell({ kind: "ready", layout: { ...this.#stages.layout, warnings: extended.warningsFor(sink) } });
    onOrder((order) => this.#follow(order));
    onFailure([feed, sink], this.#fail);
    void survey("feed", [feed])[0]?.drained.then(() => this.#tellSoon());
    setInterval(() => this.#stages.counts(false) === this.#counts || this.#tell(), INTERVAL);
    void this.#feed();

    for (const failure of await this.#shutdown.wait()) this.#fail(failure);
    // Warnings are said on the next tick.
    await nextTurn();
    this.#tell(undefined, true);
  }

  #follow(order: Order): void {
    const { sink, rejects } = this.#chain;
    switch (order.kind) {
      case "batch":
        return void this.#batches.trySend(order);
      case "room":
        return sink.makeRoom(order.weight);
      case "settled":
        return sink.settle(order.receipt, order.outcome);
      case "kept":
        return rejects?.answer(order.id, order.error);
      case "close":
        return this.#shutdown.drain();
      case "end":
        return this.#batches.close();
      case "abort":
        return this.#shutdown.abort();
    }
  }

  async #feed(): Promise<void> {
    const { feed, sink } = this.#chain;
    for await (const { records, receipts } of this.#batches) {
      const [taken, received, start] = [feed.taken, sink.stats().received, performance.now()];
      this.#isInBatch = true;
      await feed.feed(records, receipts);
      await this.#stages.atRest();
      this.#isInBatch = false;
      const lines = sink.stats().received - received;
      this.#tell({ items: feed.taken - taken, lines, milliseconds: performance.now() - start });
    }
    feed.finish();
  }

  readonly #fail = (failure: unknown): void => {
    if (failure === undefined) return;
    tell({ kind: "failed", cause: causeOf(failure), stage: this.#chain.extended.failedStage() });
  };

  /** Never from inside a pipe, where an item can be in the counts of two stages, or of none. */
  #tellSoon(): void {
    if (this.#cancelTelling) return;
    if (this.#isInBatch) {
      const timer = setTimeout(() => this.#tell(), LINGER);
      this.#cancelTelling = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(() => this.#tell());
      this.#cancelTelling = () => clearImmediate(immediate);
    }
  }

  #tell(batch?: Timing, atEnd = false): void {
    const { feed, sink } = this.#chain;
    this.#cancelTelling?.();
    this.#cancelTelling = undefined;
    const counts = (this.#counts = this.#stages.counts(atEnd));
    tell({
      kind: "news",
      lines: sink.take(),
      batch,
      settled: feed.takeSettled(),
      stopped: feed.isCut,
      counts,
    });
  }
}
