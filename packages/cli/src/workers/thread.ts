// One worker, as the main thread knows it.
import { Worker } from "node:worker_threads";
import { causeOf, Fifo } from "@gopipes/core/author";
import type { IngestFlags } from "../ingest/chain.js";
import { say } from "../terminal.js";
import type { Counts, Layout, News, Note, Order } from "./messages.js";

/** A little more than a worker gives a clean-up that hangs, so that it can name that one. */
export const LAST_WORDS = 1500;

/** Who hears what is not about a worker's items. */
export interface Listener {
  say(line: string, thread: Thread): void;
  fail(cause: string, stage?: string): void;
  keep(rejection: unknown, durably: boolean): Promise<void>;
}

export class Thread {
  /** Resolves once the worker has built its chain. */
  readonly ready: Promise<Layout>;
  /** How many items it has been sent. */
  dealt = 0;
  readonly #name: string;
  readonly #worker: Worker;
  readonly #listener: Listener;
  readonly #exited: Promise<void>;
  readonly #unheard = new Fifo<News>();
  #onChange = (): void => {};
  #onReady!: (layout: Layout) => void;
  #counts: string | Counts = { taken: 0, stages: [] };
  #layout: Layout | undefined;
  #isDone = false;
  #isGone = false;

  constructor(name: string, flags: IngestFlags, listener: Listener) {
    this.#name = name;
    this.#listener = listener;
    this.ready = new Promise((resolve) => (this.#onReady = resolve));
    const worker = (this.#worker = new Worker(new URL("inside/start.js", import.meta.url), {
      workerData: flags,
    }));
    worker.on("message", (note: Note) => this.#hear(note));
    let error: unknown;
    worker.on("error", (cause) => (error = cause));
    this.#exited = new Promise((resolve) =>
      worker.once("exit", (code) => resolve(this.#onExit(code, error))),
    );
  }

  /** Nothing more will come from it. */
  get isGone(): boolean {
    return this.#isGone;
  }

  /** The latest that it has sent. */
  get counts(): Counts {
    if (typeof this.#counts === "string") this.#counts = JSON.parse(this.#counts) as Counts;
    return this.#counts;
  }

  /** Of the stages in `counts`, once it is ready. */
  get layout(): Layout | undefined {
    return this.#layout;
  }

  /** Calls `listener` when there is news, and when the worker has gone. */
  onChange(listener: () => void): void {
    this.#onChange = listener;
  }

  nextNews(): News | undefined {
    return this.#unheard.length > 0 ? this.#unheard.shift() : undefined;
  }

  tell(order: Order): void {
    this.#worker.postMessage(order, order.kind === "batch" ? [order.records] : []);
  }

  /** Aborts its chain, and waits a moment for its last counts. */
  async abort(): Promise<void> {
    this.tell({ kind: "abort" });
    const isLate = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, LAST_WORDS, true);
      void this.#exited.then(() => (clearTimeout(timer), resolve(false)));
    });
    if (!isLate) return;
    say(`${this.#name} does not stop, and is ended; look for an endless loop in the pipeline`);
    this.#isDone = this.#isGone = true;
    this.#worker.removeAllListeners("message");
    void this.#worker.terminate();
  }

  #hear(note: Note): void {
    switch (note.kind) {
      case "news":
        this.#counts = note.counts;
        this.#unheard.push(note);
        return this.#onChange();
      case "ready":
        this.#layout = note.layout;
        return this.#onReady(note.layout);
      case "say":
        return this.#listener.say(note.line, this);
      case "failed":
        return this.#listener.fail(note.cause, note.stage);
      case "keep":
        return void Promise.all(note.rejections.map((each) => this.#listener.keep(each, note.durably)))
          .then(() => undefined, causeOf)
          .then((error) => this.tell({ kind: "kept", id: note.id, error }));
      case "done":
        this.#isDone = true;
    }
  }

  #onExit(code: number, error: unknown): void {
    this.#isGone = true;
    if (!this.#isDone) this.#listener.fail(`${this.#name} died: ${causeOfDeath(code, error)}`);
    this.#onChange();
  }
}

function causeOfDeath(code: number, error: unknown): string {
  if (error === undefined) return `it called process.exit(${code})`;
  return (error as NodeJS.ErrnoException | null)?.code === "ERR_WORKER_OUT_OF_MEMORY"
    ? "it ran out of memory; see what the pipeline keeps, or raise Node's --max-old-space-size"
    : causeOf(error);
}
