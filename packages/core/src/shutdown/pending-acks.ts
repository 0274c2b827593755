import type { Receipt } from "@gopipes/channel/internal";
import type { Tasks } from "../runtime/runner.js";

/** The receipts that a stage has sent out, and has not yet heard of. It does not end while it awaits one. */
export class PendingAcks {
  readonly #tasks: Tasks;
  #unsettled = 0;
  #awaiting = true;

  constructor(tasks: Tasks) {
    this.#tasks = tasks;
  }

  get awaited(): boolean {
    return this.#unsettled > 0 && this.#awaiting;
  }

  /** Makes a receipt that calls `listener`, as a hook is called, and then `earlier`. */
  issue(listener: Receipt, earlier: Receipt | undefined): Receipt {
    this.#unsettled++;
    return (outcome, error) => {
      this.#tasks.post(() => {
        this.#unsettled--;
        try {
          listener(outcome, error);
        } finally {
          earlier?.(outcome, error);
        }
      });
    };
  }

  /** Waits for none from now on. One that is settled all the same still reaches its listener. */
  stopAwaiting(): void {
    this.#awaiting = false;
  }
}
