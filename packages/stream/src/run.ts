import { onAbort } from "@gopipes/core/author";
import type { CloseOptions, Report, ReportOptions, SinkPipe } from "@gopipes/core";
import { supervise, type Supervised } from "@gopipes/core/internal";

/** A pipe in which a stream ends. */
export type End = Pick<SinkPipe<never>, "done" | "close" | "abort" | "report">;

/** A stream that has started. It has one end, or one for each destination. */
export class Run {
  readonly ends: readonly [End, ...End[]];
  readonly #supervised: Supervised[];
  readonly #earlier: readonly End[];
  readonly #swept: Promise<void>;

  /**
   * `earlier` are the ends of the chains that feed this one with no link. `sweep` lets go of what the chain
   * itself does not, once that has ended.
   */
  constructor(
    ends: End[],
    earlier: readonly End[],
    signals: readonly AbortSignal[],
    sweep: () => Promise<void>,
  ) {
    this.ends = ends as [End, ...End[]];
    this.#earlier = earlier;
    this.#supervised = ends.map((end) => supervise(end) as Supervised);
    for (const end of this.#supervised) end.acceptFailureAlone();
    this.#swept = this.#ended().then(sweep);
    this.#swept.catch(() => {});
    for (const signal of signals) this.#obey(signal);
  }

  #obey(signal: AbortSignal): void {
    // As a failure, so that whatever reads the stream cannot take it for the end.
    const cancel = (): void => {
      for (const end of this.#supervised) end.endWith(signal.reason);
      void this.abort(signal.reason);
    };
    if (signal.aborted) cancel();
    else void this.#ended().then(onAbort(signal, cancel));
  }

  /** For a terminal, whose caller hears of a failure by its rejection. */
  async result(): Promise<Report> {
    for (const end of this.#supervised) end.listen();
    await this.#swept;
    const report = await this.#all((end) => end.done);
    const stop = this.#supervised.find((end) => end.stop)?.stop;
    if (stop) throw stop.cause ?? new DOMException("The stream was aborted", "AbortError");
    return report;
  }

  close(options: CloseOptions | undefined): Promise<Report> {
    return this.#all((end) => end.close(options));
  }

  abort(reason: unknown): Promise<Report> {
    return this.#all((end) => end.abort(reason));
  }

  report(options?: ReportOptions): Report {
    const last = this.ends[0].report(options);
    const reports = [...this.#earlier.map((end) => end.report(options)), last];
    return {
      stages: reports.flatMap(({ stages }) => stages),
      undelivered: reports.reduce((sum, { undelivered }) => sum + undelivered, 0),
      unread: last.unread,
    };
  }

  #ended(): Promise<unknown> {
    return Promise.all(this.#supervised.map(({ ended }) => ended));
  }

  /** With one chain it gives that pipe's own promise, which warns of a failure that nobody awaits. */
  #all(ask: (end: End) => Promise<Report>): Promise<Report> {
    if (this.ends.length === 1 && this.#earlier.length === 0) return ask(this.ends[0]);
    const report = Promise.all(this.ends.map(ask)).then(() => this.report());
    report.catch(() => {});
    return report;
  }
}
