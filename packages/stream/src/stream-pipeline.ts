/// <reference lib="esnext.disposable" preserve="true" />
import type { ReceiveChannel } from "@gopipes/channel";
import type { CloseOptions, Delivery, Pipeline, Report, ReportOptions } from "@gopipes/core";
import { type OutputPipe } from "@gopipes/core/author";
import { FIRST_STAGE, refuseFirstVersion, STAGE } from "@gopipes/core/internal";
import type { Plan } from "./plan.js";
import type { Run } from "./run.js";

type Output<T> = Pick<OutputPipe<unknown, T>, "pipelineChan" | "deliveries" | typeof Symbol.asyncIterator> & {
  readonly [STAGE]: unknown;
};

/** The side of a stream that pipes and loops see. */
export abstract class StreamPipeline<out T> implements Pipeline<T>, AsyncIterable<T>, AsyncDisposable {
  readonly #plan: Plan;
  #used = false;
  #output: Output<T> | undefined;

  /** @internal */
  protected constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** Reading it starts the stream. */
  get pipelineChan(): ReceiveChannel<T> {
    return this.#open().pipelineChan;
  }

  /** @internal */
  get [STAGE](): unknown {
    return this.#open()[STAGE];
  }

  /** @internal */
  get [FIRST_STAGE](): never {
    return refuseFirstVersion();
  }

  /** Acks each item when the loop comes back for the next. Leaving early naks it, and closes the sources. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return this.#consume()[Symbol.asyncIterator]();
  }

  /** As `for await`, but each item waits for its `ack()`, `nak()` or `reject()`. */
  deliveries(): AsyncIterableIterator<Delivery<T>> {
    return this.#consume().deliveries();
  }

  /** Stops the sources and lets the rest drain. A terminal then resolves with what has come so far. */
  close(options?: CloseOptions): Promise<Report> {
    return this.#running().close(options);
  }

  /** Stops at once. A terminal then rejects with `reason`. */
  abort(reason?: unknown): Promise<Report> {
    return this.#running().abort(reason);
  }

  /** The counts of each stage as things stand. There are no stages until the stream has started. */
  report(): Report;
  /** The same, for the stream's chain or for the whole graph. */
  report(options?: ReportOptions): Report;
  report(options?: ReportOptions): Report {
    return this.#plan.run?.report(options) ?? { stages: [], undelivered: 0, unread: 0 };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  /**
   * Takes the plan, for the one operator or terminal that may follow.
   * @internal
   */
  protected use(): Plan {
    if (this.#used || this.#plan.run) {
      throw new Error(
        "This Stream has already been consumed, closed or given an operator. Go on from the Stream that " +
          "the operator returned, or use into(a, b) to give several readers every item",
      );
    }
    this.#used = true;
    return this.#plan;
  }

  #consume(): Output<T> {
    const [end] = this.use().start("output").ends;
    return (this.#output = end as OutputPipe<unknown, T>);
  }

  #open(): Output<T> {
    return this.#output ?? this.#consume();
  }

  /** A stream that has not started is built all the same, since its stages know how to close its sources. */
  #running(): Run {
    if (!this.#used && !this.#plan.run) this.#consume();
    return this.#plan.run ?? this.#plan.start("output");
  }
}
