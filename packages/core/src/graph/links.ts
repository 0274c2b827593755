import type { Report } from "../pipeline.js";
import type { Node } from "./node.js";

/** One stage's edges in the graph. `newWithPipeline(prev)` makes one; a borrowed channel is none. */
export class Links {
  readonly #node: Node;
  readonly #before: Node[] = [];
  readonly #after = new Set<Node>();
  #readers = 0;
  #left = false;
  #forgotten = false;
  #endedBranches: Report | undefined;

  constructor(node: Node) {
    this.#node = node;
  }

  /** The stages that this one reads, and owns. */
  get before(): readonly Node[] {
    return this.#before;
  }

  /** The stages that read this one. Only a broadcast or a route has several. */
  get after(): ReadonlySet<Node> {
    return this.#after;
  }

  /** How many inputs of stages that still flow come from this one. */
  get readers(): number {
    return this.#readers;
  }

  /** Whether it is a branch whose source goes on without it: one that has ended early, or is detached. */
  get left(): boolean {
    return this.#left;
  }

  /** Whether its counts have been added to another stage's `endedBranches`. */
  get forgotten(): boolean {
    return this.#forgotten;
  }

  /** The counts of the branches that are no longer in `after`, as one stage. */
  get endedBranches(): Report | undefined {
    return this.#endedBranches;
  }

  markLeft(): void {
    this.#left = true;
  }

  markForgotten(): void {
    this.#forgotten = true;
  }

  forgetReader(reader: Node, endedBranches: Report): void {
    this.#after.delete(reader);
    this.#endedBranches = endedBranches;
  }

  follow(before: Node): void {
    this.#before.push(before);
    before.links.addReader(this.#node);
  }

  /** The stage has stopped flowing. */
  stopReading(): void {
    for (const { links } of this.#before) links.loseReader();
  }

  // The rest is for the `Links` at the other end of an edge, which may come from another copy of this package.

  addReader(reader: Node): void {
    this.#after.add(reader);
    if (reader.status.flowing) this.#readers++;
  }

  loseReader(): void {
    this.#readers--;
  }
}
