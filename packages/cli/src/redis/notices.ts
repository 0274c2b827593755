import { say } from "../terminal.js";
import { faultOf } from "./faults.js";
import { burstOf, SAVED, type Watcher } from "./reservoir.js";

/** Fewer slow answers in a row may be a pause of either side. */
const SLOW_IN_A_ROW = 3;

/** What a running service says about its Redis: each kind of fault once in an outage, and each warning once. */
export class Notices implements Watcher {
  readonly #shown: string;
  readonly #id: string;
  readonly #rate: number;
  /** The advice given in this outage. It is empty while there is none. */
  readonly #advised = new Set<string>();
  #slowAnswers = 0;
  #warnedOfClock = false;

  constructor(shown: string, id: string, rate: number) {
    this.#shown = shown;
    this.#id = id;
    this.#rate = rate;
  }

  onOutage(error: Error | undefined): void {
    if (error) return this.#tell(error.cause);
    this.#advised.clear();
    say(`${this.#shown} is back`);
  }

  /** The pipe tells only how an outage began, but a Redis that was away can come back full, or as a replica. */
  onFault(error: unknown): void {
    if (this.#advised.size > 0) this.#tell(error, true);
  }

  onAnswer(roundTrip: number, byRedisClock: boolean): void {
    if (!byRedisClock && !this.#warnedOfClock) {
      this.#warnedOfClock = true;
      say(`warning: ${this.#shown} refuses TIME, so this host's clock times the refill; give the user +time`);
    }
    if (this.#slowAnswers === SLOW_IN_A_ROW) return;
    // One draw brings at most all that can be saved up.
    const reach = (burstOf(this.#rate) * 1000) / roundTrip;
    this.#slowAnswers = reach < this.#rate ? this.#slowAnswers + 1 : 0;
    if (this.#slowAnswers < SLOW_IN_A_ROW) return;
    say(
      `warning: ${this.#shown} takes ${Math.round(roundTrip)} ms to answer, so this host can pass only about ` +
        `${Number(reach.toPrecision(2))} a second; use a Redis that is nearer than ${SAVED} ms`,
    );
  }

  #tell(error: unknown, onlyIfRefused = false): void {
    const { text, advice, refused } = faultOf(error, this.#id);
    if (this.#advised.has(advice) || (onlyIfRefused && !refused)) return;
    this.#advised.add(advice);
    say(`${this.#shown} ${refused ? "refuses" : "is away"}, so events wait: ${text}`);
  }
}
