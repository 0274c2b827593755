// What may have become of an item, judged only by what users' callbacks saw. It reads no pipe's counts.
import type { DropReason, Outcome } from "@gopipes/core";

const INTENDED: readonly DropReason[] = ["filtered", "duplicate", "skipped"];

/** One pipe or reader of the graph, with what was seen there. */
export class Place {
  /** Where its output goes: one place, or a fan's branches. */
  readonly next: Place[] = [];
  /** Atoms that a sink or a reader has finished with, or that a store has saved. */
  readonly delivered = new Set<string>();
  /** Drops whose `onDrop` has returned or resolved. */
  readonly dropped = new Map<string, DropReason>();
  /** Atoms that `onDrop` was given, however that ended, or that a loop left, or that stayed in an unread output. */
  readonly mentioned = new Set<string>();
  /** For a route: the branch that it named for each atom. */
  readonly routed = new Map<string, Place>();
  /** What comes of an atom here. */
  parts = (atom: string) => [atom];
  /** Whether an error fails this pipe, and so is no decision. */
  failsOnError = false;
  /** For a branch: whether its reader has gone. */
  left = () => false;

  constructor(
    readonly name: string,
    readonly kind: "relay" | "broadcast" | "route" | "end",
  ) {}

  /** Whether the source may forget `atom`: it was delivered, or dropped by a decision that `onDrop` has heard. */
  isSafe(atom: string, inBranch = false): boolean {
    const reason = this.dropped.get(atom);
    if (reason && INTENDED.includes(reason)) return true;
    if ((reason === "error" && !this.failsOnError) || (reason === "overflow" && inBranch)) return true;
    if (this.kind === "end") return this.delivered.has(atom);
    if (this.kind === "relay") return this.parts(atom).every((part) => this.next[0]?.isSafe(part, inBranch));
    if (this.kind === "route") return this.routed.get(atom)?.isSafe(atom, true) ?? false;
    const safe = this.next.filter((branch) => branch.isSafe(atom, true));
    return safe.length > 0 && this.next.every((branch) => safe.includes(branch) || branch.left());
  }

  /** Whether somebody was told what became of `atom`. */
  isAccountedFor(atom: string): boolean {
    if (this.mentioned.has(atom) || this.delivered.has(atom)) return true;
    if (this.kind === "end") return false;
    if (this.kind === "relay") return this.parts(atom).every((part) => this.next[0]?.isAccountedFor(part));
    if (this.kind === "route") return this.routed.get(atom)?.isAccountedFor(atom) ?? false;
    const told = this.next.filter((branch) => branch.isAccountedFor(atom));
    return told.length > 0 && this.next.every((branch) => told.includes(branch) || branch.left());
  }
}

interface Sent {
  readonly to: () => Place;
  readonly atom: string;
  readonly outcomes: Outcome[] | undefined;
}

export class Oracle {
  readonly faults: string[] = [];
  /** Whether anything has happened that gives a source cause to send an item again. */
  troubled = false;
  /** Whether a `close()` is such a cause, as it can leave an item without a partner, or a source without its turn. */
  closeTroubles = false;
  readonly #sent: Sent[] = [];

  expect(holds: boolean, fault: string) {
    if (!holds) this.faults.push(fault);
  }

  /** Notes a source's item, and gives its receipt. An outcome is judged at the moment that the source hears it. */
  sent(to: () => Place, atom: string, withReceipt: boolean) {
    const outcomes: Outcome[] | undefined = withReceipt ? [] : undefined;
    this.#sent.push({ to, atom, outcomes });
    if (!outcomes) return undefined;
    return (outcome: Outcome) => {
      outcomes.push(outcome);
      if (outcome === "nak") this.expect(this.troubled, `${atom} got a nak for no cause`);
      else this.expect(to().isSafe(atom), `${atom} got an ${outcome} while it was not safe`);
    };
  }

  /** Once the graph has ended. */
  conclude() {
    for (const { to, atom, outcomes } of this.#sent) {
      this.expect(to().isAccountedFor(atom), `${atom} has vanished`);
      if (outcomes) this.expect(outcomes.length === 1, `${atom} was settled as [${outcomes.join()}]`);
    }
  }
}
