import { causeOf, printable, type Receipt, warn } from "@gopipes/channel/internal";
import type { Node } from "../graph/node.js";
import { readsBorrowed } from "../graph/walk.js";
import type { DropReason, PipeOptions, UnintendedDrop } from "../pipeline.js";
import type { Tasks } from "../runtime/runner.js";
import { STOPS } from "../shutdown/stops.js";
import { OUTCOME_OF_DROP } from "./receipts.js";

const USUAL_CAUSE: Readonly<Record<UnintendedDrop, string>> = {
  error: "its callback threw",
  overflow: "its queue was full",
  "too-large": "it was too large",
  expired: "it was not acknowledged in time",
  aborted: "the chain was stopped",
};

/** Tells the user, and the item's source, of each drop. */
export class Drops<In> {
  readonly #node: Node;
  readonly #onDrop: PipeOptions<In>["onDrop"];
  readonly #failsOnError: boolean;
  readonly #seen = new Set<DropReason>();

  constructor(node: Node, _: Tasks, { onDrop, onError }: Pick<PipeOptions<In>, "onDrop" | "onError">) {
    this.#node = node;
    this.#onDrop = onDrop;
    this.#failsOnError = onError === "fail";
  }

  get hasListener(): boolean {
    return this.#onDrop !== undefined;
  }

  report(value: In, reason: DropReason, error: unknown, receipt: Receipt | undefined): void {
    receipt?.(OUTCOME_OF_DROP[reason], error);
    const { lifecycle } = this.#node;
    const fails = reason === "error" && this.#failsOnError;
    if (fails) lifecycle.fail(error);
    if (this.#onDrop) {
      try {
        this.#onDrop(value, reason, error);
      } catch (thrown) {
        lifecycle.fail(thrown);
      }
    } else if (!fails) this.#warnOnce(reason, error);
  }

  #warnOnce(reason: DropReason, error: unknown): void {
    if (OUTCOME_OF_DROP[reason] === "ack" || this.#seen.has(reason)) return;
    this.#seen.add(reason);
    let cause = error === undefined ? USUAL_CAUSE[reason as UnintendedDrop] : causeOf(error);
    const { stop, cut } = this.#node.status;
    if (reason === "aborted" && (stop ? stop.explained || !STOPS[stop.kind].warns : cut)) {
      // An early end gives up its own sources, but a borrowed channel's other readers will miss the item.
      if (stop?.kind !== "early end" || !readsBorrowed(this.#node)) return;
      cause = "it had read ahead from a borrowed channel when a later stage ended early";
    }
    warn(
      `${printable(this.#node.name)} dropped an item (${reason}): ${cause}. ` +
        "Further such drops are counted in stats(); pass onDrop to see each one.",
      "GOPIPES_DROP",
    );
  }
}
