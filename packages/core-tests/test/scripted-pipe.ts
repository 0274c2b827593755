import { type Item, Pipe, type Pipeline, type PipeOptions, type PipeTraits } from "@gopipes/core";

/** The hooks that a test supplies. */
export interface Script<T> extends PipeOptions<T> {
  onItem?(item: Item<T, T>, pipe: ScriptedPipe<T>): void;
  onClose?(): void;
  onRelease?(): unknown;
}

/** A pipe that a test drives as its author would. Without an `onItem`, it keeps each item in `items`. */
export class ScriptedPipe<T> extends Pipe<T, T> {
  static new<T>(script: Script<T> = {}, traits?: PipeTraits): ScriptedPipe<T> {
    return new ScriptedPipe(script, traits).open();
  }

  static after<T>(prev: Pipeline<T>, script: Script<T> = {}, traits?: PipeTraits): ScriptedPipe<T> {
    return new ScriptedPipe(script, traits).follow(prev);
  }

  readonly items: Item<T, T>[] = [];
  readonly #script: Script<T>;

  private constructor(script: Script<T>, traits?: PipeTraits) {
    super(script, traits);
    this.#script = script;
  }

  override act = super.act.bind(this);
  override admit = super.admit.bind(this);
  override alarm = super.alarm.bind(this);
  override control = super.control.bind(this);
  override emitFor = super.emitFor.bind(this);
  override end = super.end.bind(this);
  override fail = super.fail.bind(this);
  override follow = super.follow.bind(this);
  override listen = super.listen.bind(this);
  override send = super.send.bind(this);

  protected override hasRoom(): boolean {
    return true;
  }

  protected onItem(item: Item<T, T>): void {
    if (this.#script.onItem) this.#script.onItem(item, this);
    else this.items.push(item);
  }

  protected override onClose(): void {
    this.#script.onClose?.();
  }

  protected override onRelease(): unknown {
    return this.#script.onRelease?.();
  }
}
