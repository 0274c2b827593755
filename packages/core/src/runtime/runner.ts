// Decides when a stage's code runs.
//
// Invariants:
// - The hooks that move items, and all tasks, run only inside `run`: never inside one another, and in
//   the async context in which the pipe was made. What happens to a running stage is queued, in order.
// - `woken` is set from the moment anything happens to the stage until `drain` has looked at it. Only a
//   task that was posted quietly waits without it.
// - The fused path is open only while the stage is `idle`. Nothing can happen to a stage but through `wake`
//   or `run`, so those two close it, and the end of `run` opens it again.
import { Fifo, resumeNextTurn, shouldYield } from "@gopipes/channel/internal";
import { AsyncContext } from "./async-context.js";
import { descend, dispatch, unwind } from "./scheduler.js";

/** How the parts of a stage have work done in it. */
export type Tasks = Pick<Runner, "running" | "wake" | "post">;

/** What a runner runs. */
export interface Work {
  /** Called before each task. */
  prepare(): void;
  /** Does all that is due, once no task is left. If it is `urgent`, a reader wants an item this instant. */
  proceed(urgent: boolean): void;
  /** Gets what a task or `proceed` has thrown. */
  fail(error: unknown): void;
  /** Whether the stage has room for its next item, and nothing to do but wait for that and for its calls. */
  readonly idle: boolean;
  readonly held: number;
}

/** The fused path, as far as a runner knows it. */
interface Bypass {
  readonly calling: boolean;
  open(holdsItems: boolean): void;
  close(): void;
}

export class Runner {
  readonly context = new AsyncContext();
  readonly #work: Work;
  readonly #tasks = new Fifo<() => unknown>();
  #bypass: Bypass | undefined;
  #running = false;
  #woken = false;
  #yielding = false;

  constructor(work: Work) {
    this.#work = work;
  }

  get running(): boolean {
    return this.#running;
  }

  /** Whether the pipe's code is on the stack, by either path. */
  get busy(): boolean {
    return this.#running || this.#bypass?.calling === true;
  }

  get woken(): boolean {
    return this.#woken;
  }

  get hasTasks(): boolean {
    return this.#tasks.length > 0;
  }

  guard(bypass: Bypass): void {
    this.#bypass = bypass;
  }

  /** Has the stage look at its state again, now or as soon as it can. */
  wake(): void {
    if (this.#woken) return;
    this.#woken = true;
    this.#bypass?.close();
    if (!this.busy) dispatch(this.#runIfWoken);
  }

  /** Runs `task` as the pipe's hooks run. If it throws, the pipe fails. */
  post(task: () => unknown): void {
    this.#tasks.push(task);
    this.wake();
  }

  /** As `post`, for a task that can wait until something else wakes the stage. */
  postQuietly(task: () => unknown): void {
    this.#tasks.push(task);
  }

  /** Runs `work` now. The stage must not be `busy`. `work` must not throw, and must `drain` if it leaves it woken. */
  run<A, B, C>(work: (a: A, b: B, c: C) => void, a: A, b: B, c: C): void {
    this.#bypass?.close();
    this.#running = true;
    descend();
    this.context.run(work, a, b, c);
    this.#running = false;
    if (this.#bypass !== undefined && this.#work.idle) this.#bypass.open(this.#work.held > 0);
    unwind();
  }

  /** Runs the tasks and all that follows from them, until nothing more has happened. Only inside `run`. */
  readonly drain = (urgent: boolean): void => {
    const work = this.#work;
    const tasks = this.#tasks;
    do {
      this.#woken = false;
      try {
        while (tasks.length > 0) {
          work.prepare();
          tasks.shift()();
        }
        work.proceed(urgent);
      } catch (error) {
        work.fail(error);
        this.#woken = true;
      }
      urgent = false;
    } while (this.#woken);
  };

  /** Counts a step of work, and says whether the event loop is owed a turn first. If so, the stage is woken after it. */
  yields(): boolean {
    if (!shouldYield()) return false;
    if (!this.#yielding) {
      this.#yielding = true;
      resumeNextTurn(() => {
        this.#yielding = false;
        this.wake();
      });
    }
    return true;
  }

  readonly #runIfWoken = (): void => {
    if (this.#woken && !this.busy) this.run(this.drain, false, undefined, undefined);
  };
}
