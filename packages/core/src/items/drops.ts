// What a drop leads to: a failure if the user asked for one, then `onDrop` or a warning, and last the receipt.
import { causeOf, printable, type Receipt, warn } from "@gopipes/channel/internal";
import type { Node } from "../graph/node.js";
import type { DropReason, PipeOptions, Stats, UnintendedDrop } from "../pipeline.js";
import type { Tasks } from "../runtime/runner.js";
import { STOPS } from "../shutdown/stops.js";
import { DeadLetters, type LettersHost } from "./dead-letters.js";
import { OUTCOME_OF_DROP, OVERFLOWED } from "./receipts.js";

const USUAL_CAUSE: Readonly<Record<UnintendedDrop, string>> = {
  error: "its callback threw",
  overflow: "its queue was full",
  "too-large": "it was too large",
  expired: "it was not acknowledged in time",
  aborted: "the chain was stopped",
};

/** A socket cannot be held back, so a source keeps no more drops than this for an `onDrop` that is behind. */
const MOST_PENDING = 65_536;

/** What drops use of their stage. */
interface DropsHost extends LettersHost, Pick<Node, "role" | "status"> {
  fail(error: unknown): void;
  /** Whether its items can come from a channel that its chain only borrows. */
  readsBorrowed(): boolean;
}

export class Drops<In> {
  /** Whether one item's error fails the pipe. */
  readonly failOnError: boolean;
  readonly #host: DropsHost;
  readonly #letters: DeadLetters<In> | undefined;
  readonly #warned = new Set<DropReason | "behind">();
  #undoneBy: Stats["undoneBy"];

  constructor(
    host: DropsHost,
    tasks: Tasks,
    { onDrop, onError }: Pick<PipeOptions<In>, "onDrop" | "onError">,
  ) {
    this.failOnError = onError === "fail";
    this.#host = host;
    this.#letters = onDrop && new DeadLetters(onDrop, host, tasks);
  }

  get hasListener(): boolean {
    return this.#letters !== undefined;
  }

  get undoneBy(): Stats["undoneBy"] {
    return this.#undoneBy;
  }

  /** Drops that `onDrop` has not finished with. */
  get pending(): number {
    return this.#letters?.pending ?? 0;
  }

  /** Whether `onDrop` has as many calls under way as it may. */
  get areBehind(): boolean {
    return this.#letters !== undefined && this.#letters.isFull;
  }

  report(value: In, reason: DropReason, error: unknown, receipt: Receipt | undefined): void {
    // The source may forget an item only if the pipe goes on without it. So one that fails the pipe gets a nak.
    const fails = reason === "error" && this.failOnError;
    if (fails) this.#host.fail(error);

    if (!this.#letters) {
      if (!fails) this.#warnOfDrop(reason, error);
      if (receipt) this.#settle(receipt, reason, error, !fails);
    } else if (this.#isSwamped()) {
      this.#warnOnce(
        "behind",
        `has ${MOST_PENDING} drops waiting for onDrop, which will miss some. All are counted in stats().`,
      );
      if (receipt) this.#settle(receipt, reason, error, false);
    } else {
      const settle = receipt && ((kept: boolean) => this.#settle(receipt, reason, error, kept && !fails));
      this.#letters.add({ value, reason, error, settle });
    }
  }

  /** Calls `then` once no drop is pending. */
  whenDone(then: () => void): void {
    if (this.#letters) this.#letters.whenDone(then);
    else then();
  }

  abandon(): void {
    this.#letters?.abandon();
  }

  #settle(receipt: Receipt, reason: DropReason, error: unknown, stands: boolean): void {
    const outcome = OUTCOME_OF_DROP[reason];
    if (stands) return receipt(outcome, reason === "overflow" ? OVERFLOWED : error);
    if (outcome !== "nak")
      this.#undoneBy = { ...this.#undoneBy, [reason]: (this.#undoneBy?.[reason] ?? 0) + 1 };
    receipt("nak", error);
  }

  #isSwamped(): boolean {
    return this.pending >= MOST_PENDING && this.#host.role !== "relay" && this.#host.status.flowing;
  }

  #warnOfDrop(reason: DropReason, error: unknown): void {
    if (OUTCOME_OF_DROP[reason] === "ack" || this.#warned.has(reason)) return;
    let cause = error === undefined ? USUAL_CAUSE[reason as UnintendedDrop] : causeOf(error);
    const { stop, cut } = this.#host.status;
    if (reason === "aborted" && (stop ? stop.explained || !STOPS[stop.kind].warns : cut)) {
      // An early end gives up its own sources, but a borrowed channel's other readers will miss the item.
      if (stop?.kind !== "early end" || !this.#host.readsBorrowed()) return void this.#warned.add(reason);
      cause = "it had read ahead from a borrowed channel when a later stage ended early";
    }
    const advice = "Further such drops are counted in stats(); pass onDrop to see each one.";
    this.#warnOnce(reason, `dropped an item (${reason}): ${cause}. ${advice}`);
  }

  #warnOnce(topic: DropReason | "behind", message: string): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    warn(`${printable(this.#host.name)} ${message}`, "GOPIPES_DROP");
  }
}
