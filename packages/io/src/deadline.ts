import { type Clock, systemClock } from "@gopipes/channel";
import { checkClock, checkDuration, checkInteger, checkObject } from "@gopipes/core/author";

export interface BatchOptions {
  /**
   * Milliseconds from a batch's first byte until the batch leaves, full or not. The default is to wait for a
   * full one.
   */
  readonly maxWait?: number | undefined;
  readonly clock?: Clock | undefined;
}

export function checkBatching(name: string, size: number, options: BatchOptions): BatchOptions {
  checkInteger(`${name} size`, size, { min: 1 });
  const { maxWait = Infinity, clock = systemClock } = checkObject(`${name} options`, options);
  checkDuration(`${name} maxWait`, maxWait, { infinite: true });
  checkClock(`${name} clock`, clock);
  return options;
}

/** The time limit of the batch that is being filled. */
export class Deadline {
  passed = false;
  readonly #options: BatchOptions;
  readonly #ring: () => void;
  #cancel: (() => void) | undefined;

  constructor(options: BatchOptions, ring: () => void) {
    this.#options = options;
    this.#ring = ring;
  }

  /** Does nothing if it has been started already. */
  start(): void {
    const { maxWait = Infinity, clock = systemClock } = this.#options;
    if (maxWait === Infinity) return;
    this.#cancel ??= clock.setTimer(() => {
      this.passed = true;
      this.#ring();
    }, maxWait);
  }

  cancel(): void {
    this.#cancel?.();
    this.#cancel = undefined;
    this.passed = false;
  }
}
