import { SKIP } from "@gopipes/core";
import type { Piscina } from "piscina";
import { pack, type Reply, type Request, unpack, unpackError } from "./parcel.js";

/** What became of the items of one batch. */
export interface Converted {
  /** By index: a result, or `SKIP`. */
  readonly results: unknown[];
  readonly errors: Map<number, unknown>;
  readonly elapsed: number;
}

/** A thread cannot load TypeScript, so when this file runs as source, its entry is the built one. */
const ENTRY = new URL(import.meta.url.endsWith(".ts") ? "../dist/thread.js" : "./thread.js", import.meta.url);

/** The threads of one pipe. */
export class Pool {
  readonly #moduleUrl: string;
  readonly #threads: Promise<Piscina<Request, Reply>>;
  #destroyed = false;

  constructor(moduleUrl: string, count: number, onFailure: (error: unknown) => void) {
    this.#moduleUrl = moduleUrl;
    // Loaded only now, so that those who import all the pipes do not pay for it.
    this.#threads = import("piscina").then(({ Piscina }) => {
      return new Piscina<Request, Reply>({
        filename: ENTRY.href,
        minThreads: count,
        maxThreads: count,
        recordTiming: false,
        // Or an idle thread would block, and with it the module's timers and output.
        atomics: "disabled",
      }).on("error", onFailure);
    });
    // An empty batch, so that a module that cannot be used is known of before the first item.
    this.convert([]).catch((error: unknown) => this.#destroyed || onFailure(error));
  }

  /** Rejects if the module cannot be used, or the thread dies. */
  async convert(values: readonly unknown[], stopsAtError = false): Promise<Converted> {
    const errors = new Map<number, unknown>();
    const items = pack(values, (index, error) => errors.set(index, error));
    const request = { moduleUrl: this.#moduleUrl, items, missing: new Set(errors.keys()), stopsAtError };
    const reply = await (await this.#threads).run(request);

    const results = unpack(reply.results);
    for (const [index, error] of reply.exceptions) {
      if (error) errors.set(index, unpackError(error));
      else results[index] = SKIP;
    }
    return { results, errors, elapsed: reply.elapsed };
  }

  /** Ends the threads, whatever they are doing. */
  async destroy(): Promise<void> {
    this.#destroyed = true;
    await (await this.#threads).destroy();
  }
}
