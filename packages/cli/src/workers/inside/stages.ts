import { formatEvent } from "@gopipes/codecs";
import type { Stats } from "@gopipes/core";
import { type LastPipe, nextTurn, survey, type Surveyed } from "@gopipes/core/author";
import { reportOn } from "../../service.js";
import type { Counts, Layout } from "../messages.js";
import type { FeedPipe } from "./feed.js";
import type { ReplyPipe } from "./reply.js";

/** One would not do: a thread that the system pauses can lose its whole slice of a turn before an item has moved. */
const STILL_TURNS = 8;

/** The stages of a worker that the main thread shows: all between its two ends, and their side branches. */
export class Stages {
  readonly layout: Omit<Layout, "warnings">;
  readonly #feed: FeedPipe;
  readonly #sink: ReplyPipe;
  readonly #ends: readonly LastPipe[];
  readonly #all: readonly Surveyed[];
  readonly #shown: readonly Surveyed[];

  constructor(feed: FeedPipe, head: LastPipe | undefined, sink: ReplyPipe) {
    this.#feed = feed;
    this.#sink = sink;
    this.#ends = [head ?? [], sink].flat();
    const lasts = [feed, ...this.#ends];
    const all = (this.#all = survey("worker", lasts, { scope: "graph" }));
    const end = survey("worker", lasts).length;
    // The main thread has a pipe to deal and a pipe to split, so where `format` is alone, the feed is shown too.
    const chain = all.slice(end > 3 ? 1 : 0, end - 1);
    const sides = all.slice(end);
    const shown = (this.#shown = [...chain, ...sides]);
    const inputOf = ({ inputs: [input = 0] }: Surveyed): number => Math.max(shown.indexOf(all[input]!), 0);
    const dropping = shown.flatMap(({ dropsWhenFull }, at) => (dropsWhenFull ? at : []));
    this.layout = { length: chain.length, sides: sides.map(inputOf), dropping };
  }

  /** `Counts`, as JSON. `atEnd` gives back as untaken what is undelivered in no stage, as in a channel that nobody read. */
  counts(atEnd: boolean): string {
    const inNoStage = atEnd ? reportOn(this.#ends, "graph").undelivered - total(this.#all, aborted) : 0;
    const stages = this.#shown.map((stage) => stage.stats());
    return formatEvent({ taken: this.#feed.taken - Math.max(inNoStage, 0), stages } satisfies Counts);
  }

  /**
   * Resolves once all has come through that can without a wait. A synchronous stage may be giving the event loop a turn,
   * so one that holds items is taken to keep them only if several turns in a row move nothing.
   */
  async atRest(): Promise<void> {
    for (let before = -1, still = 0; this.#sink.isBlocked || total(this.#shown, ({ held }) => held) > 0;) {
      const moves = total(this.#shown, ({ sent, processed, dropped }) => sent + processed + dropped);
      still = moves === before && !this.#sink.isBlocked ? still + 1 : 0;
      if (still === STILL_TURNS) return;
      before = moves;
      await this.#sink.unblocked();
      await nextTurn();
    }
  }
}

function total(stages: readonly Surveyed[], count: (stats: Stats) => number): number {
  return stages.reduce((sum, stage) => sum + count(stage.stats()), 0);
}

function aborted({ droppedBy }: Stats): number {
  return droppedBy.aborted ?? 0;
}
