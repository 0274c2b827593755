/** What one run of one contender did. */
export interface Run {
  /** The figure that is compared, in the suite's unit. */
  readonly score: number;
  /** A digest of the work done. All runs of a suite must give the same. */
  readonly proof: string;
  /** Further figures, by their column's heading. */
  readonly extras?: Readonly<Record<string, number>>;
  /** What a reader of the figures must know about this run. */
  readonly note?: string;
}

/** The environment variable that tells a run of another checkout whose command to start. */
export const CHECKOUT = "BENCH_CHECKOUT";

/** One job, done by gopipes and by its peers. */
export interface Suite {
  readonly title: string;
  readonly unit: string;
  /** The contenders that the ratios are against. */
  readonly baselines: readonly string[];
  /** It measures the command from outside, so `--beside` takes only the command from the other checkout. */
  readonly startsCommand?: boolean;
  readonly contenders: Readonly<Record<string, () => Promise<Run>>>;
}

/** Times `work` on `count` items, after a run of a tenth the size for the compiler. In millions a second. */
export async function throughput(count: number, work: (count: number) => Promise<unknown>): Promise<Run> {
  await work(count / 10);
  const start = performance.now();
  const result = await work(count);
  return { score: count / (performance.now() - start) / 1000, proof: String(result) };
}
