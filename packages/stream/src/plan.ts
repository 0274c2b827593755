import type { Pipeline, PipeOptions } from "@gopipes/core";
import { supervise } from "@gopipes/core/internal";
import type { Operator } from "./operators.js";
import { overlay, type StreamOptions } from "./options.js";
import { withinGrace } from "./within-grace.js";
import { type End, Run } from "./run.js";
import { Segment } from "./segment.js";
import { abandon, type Origin, pipelineOf } from "./sources.js";

/** What a stream has come to own beside its chain. */
export interface Unlinked {
  /** The ends of the chains before each `catch`, which its reports cover too. */
  readonly ends: End[];
  /** The sources whose clean-up it waits for. */
  readonly origins: Origin[];
}

/** A step that is a pipe of its own. `options` are the stream's, as a pipe takes them. */
export type Joint = (
  prev: Pipeline<unknown>,
  options: PipeOptions<unknown>,
  unlinked: Unlinked,
) => Pipeline<unknown>;

/** How a stream ends: in an output, in its last operator, or in sinks. */
export type Ending = "output" | "sink" | ((prev: Pipeline<unknown>, options: PipeOptions<unknown>) => End[]);

/** Operators in one stage call one another, and the stack has an end. */
const MOST_FUSED = 32;

/** What a stream is to do. The streams that come of one `Stream.from` share it, and each adds its step. */
export class Plan {
  readonly steps: (Operator | Joint)[] = [];
  run: Run | undefined;
  readonly #origin: Origin;
  readonly #signals: AbortSignal[] = [];
  #options: PipeOptions<unknown> = { onError: "fail" };

  constructor(origin: Origin) {
    this.#origin = origin;
  }

  configure({ signal, clock, onDrop, onError }: StreamOptions): this {
    if (signal) this.#signals.push(signal);
    this.#options = overlay(this.#options, { clock, onDrop, onError });
    return this;
  }

  /** Builds the chain. If that fails half way, the sources are closed. */
  start(ending: Ending): Run {
    const options = this.#options;
    let last: Pipeline<unknown> | undefined;
    let operators: Operator[] = [];
    const handedOn: Pipeline<unknown>[] = [];
    const unlinked: Unlinked = { ends: [], origins: [this.#origin] };
    const run = (ends: End[]): Run =>
      (this.run = new Run(ends, unlinked.ends, this.#signals, () => this.#sweep(handedOn, unlinked.origins)));

    const fuse = (isSink: boolean): Segment => {
      const plan = { operators, isSink, options };
      operators = [];
      const origin = this.#origin;
      if (!last && "segment" in origin) return origin.segment(plan);
      return Segment.after((last ??= pipelineOf(origin, options)), plan);
    };
    const soFar = (): Pipeline<unknown> =>
      (last = operators.length > 0 ? fuse(false) : (last ?? pipelineOf(this.#origin, options)));

    try {
      for (const step of this.steps) {
        if (typeof step === "function") {
          const prev = soFar();
          handedOn.push(prev);
          last = step(prev, options, unlinked);
        } else if (operators.push(step) === MOST_FUSED) soFar();
      }
      if (typeof ending === "function") return run(ending(soFar(), options));
      const isComplete = ending === "output" && operators.length === 0 && isPipe(last);
      return run([isComplete ? (last as Segment) : fuse(ending === "sink")]);
    } catch (error) {
      if (last) abandon(last).catch(() => {});
      throw error;
    }
  }

  /** A user's pipe may have only borrowed the channel of what came before it, which then has no owner to stop it. */
  async #sweep(handedOn: Pipeline<unknown>[], origins: readonly Origin[]): Promise<void> {
    for (const prev of handedOn.toReversed()) await abandon(prev);
    const stopping = origins.flatMap((origin) => origin.stopping?.() ?? []);
    if (stopping.length > 0) await withinGrace(Promise.all(stopping));
  }
}

/** Whether a pipeline has all that a pipe has, from whichever copy of the packages. */
function isPipe(pipeline: Pipeline<unknown> | undefined): boolean {
  return pipeline !== undefined && Object.is(supervise(pipeline)?.pipe, pipeline);
}
