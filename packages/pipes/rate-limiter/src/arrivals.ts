import { checkFunction, checkNumber, refuse } from "@gopipes/core/author";
import type { RateLimiterOptions } from "./options.js";

/** Time as the items tell it. Only steps forward count, so a clock that is set back stops no refill. */
export class Arrivals<T> {
  static from<T>({
    arrivedAt,
    whenLimited = "wait",
    budget,
  }: RateLimiterOptions<T>): Arrivals<T> | undefined {
    if (arrivedAt === undefined) return undefined;
    if (whenLimited !== "drop")
      refuse("RateLimiterPipe whenLimited", '"drop" when arrivedAt is given', whenLimited);
    if (budget) refuse("RateLimiterPipe arrivedAt", "left out when there is a budget", arrivedAt);
    return new Arrivals(checkFunction("RateLimiterPipe arrivedAt", arrivedAt));
  }

  readonly #timeOf: (item: T) => number;
  #now = 0;
  #latest = Infinity;

  private constructor(timeOf: (item: T) => number) {
    this.#timeOf = timeOf;
  }

  note(item: T): void {
    const time = checkNumber("The result of RateLimiterPipe's arrivedAt", this.#timeOf(item), { min: 0 });
    this.#now += Math.max(time - this.#latest, 0);
    this.#latest = time;
  }

  now(): number {
    return this.#now;
  }
}
