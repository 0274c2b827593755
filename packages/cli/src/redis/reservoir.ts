import { Redis, type RedisOptions } from "ioredis";
import type { RemoteBudget } from "@gopipes/rate-limiter";
import { keyOf, SCRIPT } from "./script.js";

/** The hosts can save up this many milliseconds' worth between them, which covers their calls and pauses. */
export const SAVED = 200;

export const burstOf = (rate: number): number => Math.ceil((rate * SAVED) / 1000);

/** Hears how each call went. */
export interface Watcher {
  onAnswer(roundTrip: number, byRedisClock: boolean): void;
  onFault(error: unknown): void;
}

/** One connection to the tokens that hosts share. It does not reconnect: the pipe makes a new one. */
export class Reservoir implements RemoteBudget {
  readonly #client: Redis;
  readonly #selected: Promise<unknown>;
  readonly #key: string;
  readonly #rate: number;
  readonly #watcher: Watcher;

  constructor({ db, ...options }: RedisOptions, id: string, rate: number, watcher: Watcher) {
    this.#client = new Redis({
      ...options,
      retryStrategy: null,
      // The check would wait in silence for a Redis that is loading.
      enableReadyCheck: false,
      disableClientInfo: true,
    });
    // If ioredis selected it and failed, the script would still run, in database 0.
    this.#selected = db ? this.#client.select(db) : Promise.resolve();
    this.#selected.catch(() => {});
    this.#key = keyOf(id);
    this.#rate = rate;
    this.#watcher = watcher;
    this.#client.on("error", (error) => watcher.onFault(error));
  }

  /** Makes this host's rate the shared one. */
  start(): Promise<number> {
    return this.#run("start", 0);
  }

  currentReservoir(): Promise<number> {
    return this.#run("change", 0);
  }

  drawReservoir(most: number): Promise<number> {
    return this.#run("change", -most);
  }

  async incrementReservoir(by: number): Promise<number> {
    return (await this.#run("change", by)) + by;
  }

  on(event: "error", listener: (error: unknown) => void): void {
    this.#client.on(event, listener).on("end", () => listener(new Error("the connection was closed")));
  }

  disconnect(): void {
    this.#client.disconnect();
  }

  async #run(purpose: "start" | "change", change: number): Promise<number> {
    // Redis counts whole tokens, but the time between refills can be any number.
    const step = Math.ceil(this.#rate / 100);
    const refill = [step, (step * 1000) / this.#rate, burstOf(this.#rate)];
    try {
      await this.#selected;
      const began = performance.now();
      // With one more argument, a Redis that wants a password would answer with a protocol error.
      const args = [this.#key, purpose, change, Date.now(), ...refill];
      const [there, byRedisClock] = (await this.#client.eval(SCRIPT, 1, ...args)) as [number, number];
      this.#watcher.onAnswer(performance.now() - began, byRedisClock === 1);
      return there;
    } catch (error) {
      this.#watcher.onFault(error);
      throw error;
    }
  }
}
