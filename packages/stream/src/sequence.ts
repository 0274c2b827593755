// Sources that are read one after another. Each joins the chain only when its turn has come.
import { type CallContext, type Item, type Pipeline, type PipeOptions, SourcePipe } from "@gopipes/core";
import { OutputPipe } from "@gopipes/core/author";
import { supervise } from "@gopipes/core/internal";
import { LanePipe } from "./lane.js";
import { abandon, type Origin, pipelineOf } from "./sources.js";

/** Passes on the items of its inputs. The first keeps it from ending while it appends the others. */
export class SequencePipe extends OutputPipe<unknown, unknown> {
  static after(first: Pipeline<unknown>, options: PipeOptions<unknown>): SequencePipe {
    return new SequencePipe(options, { passesOn: true, onDemand: true }).follow(first);
  }

  get callContext(): CallContext {
    return this.context;
  }

  append(next: Pipeline<unknown>): void {
    this.act(() => {
      if (this.stopped) return void abandon(next).catch(() => {});
      this.follow(next);
      if (this.closing) void this.close({ timeout: Infinity });
    });
  }

  protected onItem(item: Item<unknown, unknown>): void {
    item.emit(item.value);
  }
}

/** Has no items, but stands in the chain for the sources whose turn has not come, and lets go of those if it never does. */
export class ConcatPipe extends SourcePipe<unknown> {
  static of(origins: readonly Origin[], options: PipeOptions<unknown>): Pipeline<unknown> {
    const pipe = new ConcatPipe(origins, options).open();
    pipe.act(() => pipe.#startNext());
    return pipe.#sequence;
  }

  readonly #origins: readonly Origin[];
  readonly #options: PipeOptions<unknown>;
  readonly #sequence: SequencePipe;
  #started = 0;

  private constructor(origins: readonly Origin[], options: PipeOptions<unknown>) {
    super({ ...options, name: `${options.name} sources to come` });
    this.#origins = origins;
    this.#options = options;
    this.#sequence = SequencePipe.after(this, options);
  }

  /** They are built all the same, since their stages know how to close them. */
  protected override async onRelease(): Promise<void> {
    const left = this.#origins.slice(this.#started);
    await Promise.allSettled(left.map((origin) => this.#giveUp(origin)));
  }

  /** An abort gives no warning of what a pipe holds, and so is not enough where the user asked for none. */
  async #giveUp(origin: Origin): Promise<void> {
    const options = this.#options;
    // The lane drops what the source has already put in its output, which nobody else would settle.
    const source = LanePipe.after(
      pipelineOf(origin, options),
      {},
      { ...options, name: `${options.name} unread source` },
    );
    const cause = new Error(`${options.name} ended before it had reached this source`);
    supervise(source)?.stopWith(supervise(this)?.stop ?? { kind: "reader left", cause });
    await abandon(source);
  }

  #startNext(): void {
    const origin = this.#origins[this.#started];
    if (!origin || this.closing || this.stopped) return this.end();
    const options = this.#options;
    const name = `${options.name} source ${++this.#started}`;
    const onEnd = (failure: unknown): void =>
      this.act(() => (failure === undefined ? this.#startNext() : this.end()));
    this.#sequence.append(LanePipe.after(pipelineOf(origin, options), { onEnd }, { ...options, name }));
  }
}
