import type { Fault } from "./faults.js";
import type { TCPClientStatus } from "./options.js";

/** Tells of an outage once, however many tries it takes, and of its end once. */
export class Outages {
  readonly #tell: (status: TCPClientStatus) => void;
  /** The kinds of fault that have been told since items last could flow. */
  readonly #told = new Set<Fault["kind"]>();
  #ready = false;

  constructor(tell: (status: TCPClientStatus) => void) {
    this.#tell = tell;
  }

  note({ kind, text, lossy }: Fault): void {
    if (this.#told.has(kind) && !lossy) return;
    this.#ready = false;
    this.#told.add(kind).add("away");
    this.#tell({ ready: false, cause: new Error(text) });
  }

  end(): void {
    if (this.#ready) return;
    this.#ready = true;
    this.#told.clear();
    this.#tell({ ready: true });
  }
}
