import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { SKIP } from "@gopipes/core";
import { Fifo } from "@gopipes/core/author";
import {
  type Failure,
  pack,
  type Reply,
  type Request,
  type ThreadData,
  unpack,
  unpackError,
} from "./parcel.js";
import { url } from "./thread.url.js";

/** What became of the items of one batch. */
export interface Converted {
  /** By index: a result, or `SKIP`. */
  readonly results: unknown[];
  readonly errors: Map<number, unknown>;
  readonly elapsed: number;
}

interface Task {
  readonly request: Request;
  readonly resolve: (reply: Reply) => void;
}

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  task?: Task | undefined;
}

/** The threads of one pipe. Each has one batch at a time, and keeps the process alive only while it has. */
export class Pool {
  readonly #threads: Thread[] = [];
  readonly #waiting = new Fifo<Task>();
  readonly #onFailure: (error: unknown) => void;
  #ended = false;

  /** `onFailure` is called once, if the module cannot be used or a thread dies. */
  constructor(moduleUrl: string, count: number, onFailure: (error: unknown) => void) {
    this.#onFailure = onFailure;
    try {
      while (this.#threads.length < count) this.#threads.push(this.#start(moduleUrl));
    } catch (error) {
      queueMicrotask(() => this.#fail(error));
    }
    // An empty batch, so that a module that cannot be used is known of before the first item.
    void this.convert([]);
  }

  /** It need not settle after a failure or `destroy()`. */
  async convert(values: readonly unknown[], stopsAtError = false): Promise<Converted> {
    const errors = new Map<number, unknown>();
    const items = pack(values, (index, error) => errors.set(index, error));
    const request = { items, missing: new Set(errors.keys()), stopsAtError };
    const reply = await new Promise<Reply>((resolve) => {
      this.#waiting.push({ request, resolve });
      const idle = this.#threads.find(({ task }) => !task);
      if (idle) this.#giveNext(idle);
    });

    const results = unpack(reply.results);
    for (const [index, error] of reply.exceptions) {
      if (error) errors.set(index, unpackError(error));
      else results[index] = SKIP;
    }
    return { results, errors, elapsed: reply.elapsed };
  }

  /** Ends the threads, whatever they are doing. */
  async destroy(): Promise<void> {
    this.#ended = true;
    for (const { port } of this.#threads) port.close();
    await Promise.all(this.#threads.map(({ worker }) => worker.terminate()));
  }

  #start(moduleUrl: string): Thread {
    const { port1: port, port2: theirs } = new MessageChannel();
    const worker = new Worker(new URL(url));
    worker.postMessage({ moduleUrl, port: theirs } satisfies ThreadData, [theirs]);
    const thread = { worker, port };
    port.on("message", (reply: Reply | Failure) => this.#receive(thread, reply));
    worker.on("error", (error) => this.#fail(error));
    worker.on("exit", (code) => this.#fail(new Error(`WorkerPipe's worker exited with code: ${code}`)));
    port.unref();
    worker.unref();
    return thread;
  }

  #receive(thread: Thread, reply: Reply | Failure): void {
    if ("failure" in reply) return this.#fail(unpackError(reply.failure));
    thread.task?.resolve(reply);
    this.#giveNext(thread);
  }

  #giveNext(thread: Thread): void {
    if (this.#ended) return;
    thread.task = this.#waiting.length > 0 ? this.#waiting.shift() : undefined;
    if (!thread.task) return thread.worker.unref();
    thread.worker.ref();
    thread.port.postMessage(thread.task.request);
  }

  #fail(error: unknown): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#onFailure(error);
  }
}
