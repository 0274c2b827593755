// Where a stage is in its life. Every part of a stage may read this, and only `Lifecycle` changes it.
import type { Stop } from "./stops.js";

export type Phase = "flowing" | "stopping" | "stopped" | "releasing" | "released" | "ended";

/** Each phase, and those that may follow it. */
export const TRANSITIONS: Readonly<Record<Phase, readonly Phase[]>> = {
  /** Items move. It goes on until something stops it, or it has finished by itself. */
  flowing: ["stopping", "releasing"],
  /** Nothing moves any more. It still holds its items, until it next runs. */
  stopping: ["stopped"],
  /** It has dropped its items and closed its output. After an early end, it waits here for acks. */
  stopped: ["releasing"],
  /** The pipe's `onRelease` is under way. A stop can still come, and bounds the wait. */
  releasing: ["released"],
  /** It waits for the stages before it to end. */
  released: ["ended"],
  /** Nothing of it is left, and `done` settles. */
  ended: [],
};

export type ReadonlyStatus = Pick<Status, "phase" | "flowing" | "stop" | "closing" | "cut" | "failure">;

/** All but the phase are facts that hold from then on, and can become true in more than one phase. */
export class Status {
  #phase: Phase = "flowing";
  #stop: Stop | undefined;
  #closing = false;
  #cut = false;
  #failure: unknown;

  get phase(): Phase {
    return this.#phase;
  }

  get flowing(): boolean {
    return this.#phase === "flowing";
  }

  /** The first thing that stopped it. A stage that finishes by itself has none. */
  get stop(): Stop | undefined {
    return this.#stop;
  }

  /** Whether a `close()` has reached it. It flows on until it has drained. */
  get closing(): boolean {
    return this.#closing;
  }

  /** Whether the pipe has said that it wants no more input. It flows on until its output has left. */
  get cut(): boolean {
    return this.#cut;
  }

  /** What this stage, or one before it, failed with; `undefined` for none. */
  get failure(): unknown {
    return this.#failure;
  }

  moveTo(phase: Phase): void {
    if (!TRANSITIONS[this.#phase].includes(phase))
      throw new Error(`A stage that is ${this.#phase} cannot become ${phase}; this is a bug in gopipes`);
    this.#phase = phase;
  }

  noteStop(stop: Stop): void {
    this.#stop ??= stop;
  }

  noteClosing(): void {
    this.#closing = true;
  }

  noteCut(): void {
    this.#cut = true;
  }

  noteFailure(error: unknown): void {
    this.#failure ??= error;
  }
}
