import type { DropReason, ReportOptions, Stats } from "@gopipes/core";
import { printable, survey, type Surveyed } from "@gopipes/core/author";

/** Where a stage is in its chain. */
export interface Place {
  /** Its name, which no other stage has. */
  readonly label: string;
  readonly inputs: readonly number[];
  /** The stages that read it. */
  readonly readers: readonly number[];
  readonly isSource: boolean;
  readonly dropsWhenFull: boolean;
  /** Whether it leads to one of the given pipes, and so is in no side branch. */
  readonly isMain: boolean;
}

export type ChainState = ReturnType<Surveyed["state"]>;

/** Whether each reason is a loss, rather than the pipe's job. */
export const IS_LOSS: Readonly<Record<DropReason, boolean>> = {
  overflow: true,
  error: true,
  "too-large": true,
  expired: true,
  aborted: true,
  filtered: false,
  duplicate: false,
  deleted: false,
  skipped: false,
  limited: false,
};

export const REASONS = Object.keys(IS_LOSS) as readonly DropReason[];

const COMMON_FIELDS: ReadonlySet<string> = new Set(["received", "processed", "sent", "held", "dropped"]);

/** The numbers that a pipe adds to the common stats. Any other kind of value could be a payload. */
export function ownFields(stats: Stats): Map<string, number> {
  return new Map(
    Object.entries(stats).filter(([field, value]) => Number.isFinite(value) && !COMMON_FIELDS.has(field)),
  );
}

/** The stages that are watched, source first. */
export class Chain {
  readonly places: readonly Place[];
  readonly #survey: () => readonly Surveyed[];
  readonly #stages: readonly Surveyed[];
  /** The given pipes, but for any that another of them reads. */
  readonly #ends: readonly Surveyed[];
  readonly #failedOutside: () => boolean;
  #failed = false;

  constructor(
    lasts: readonly unknown[],
    scope?: ReportOptions["scope"],
    failedOutside = (): boolean => false,
  ) {
    this.#failedOutside = failedOutside;
    this.#survey = () => survey("monitor last", lasts, { scope });
    this.#stages = this.#survey();
    const labels = distinct(this.read().map(({ name }) => printable(name)));
    const chain = survey("monitor last", lasts);
    const readers = this.#stages.map((): number[] => []);
    for (const [at, { inputs }] of this.#stages.entries())
      for (const input of inputs) readers[input]?.push(at);
    this.places = this.#stages.map(({ inputs, isSource, dropsWhenFull = false }, at) => ({
      label: labels[at] ?? "",
      inputs,
      readers: readers[at] ?? [],
      isSource,
      dropsWhenFull,
      // A survey of a graph begins with that of the chains.
      isMain: at < chain.length,
    }));
    const read = new Set(chain.flatMap(({ inputs }) => inputs));
    this.#ends = chain.filter((_, at) => !read.has(at));
  }

  /** It runs until any stage has failed, or the given pipes have ended. A side branch does not keep it running. */
  get state(): ChainState {
    // A new survey has the branches that were made since, but not those that have ended.
    this.#failed ||= [...this.#stages, ...this.#survey()].some((stage) => stage.state() === "failed");
    this.#failed ||= this.#failedOutside();
    if (this.#failed) return "failed";
    return this.#ends.some((end) => end.state() === "running") ? "running" : "ended";
  }

  read(): Stats[] {
    return this.#stages.map((stage) => stage.stats());
  }
}

/** Numbers a name's repeats, and passes over a number that would make another stage's own name. */
function distinct(names: readonly string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}#${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  });
}
