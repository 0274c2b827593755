import { availableParallelism } from "node:os";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type PipeOptions } from "@gopipes/core";
import { checkBoolean, checkInteger, Fifo, isSkip, type OwnOptionNames, refuse } from "@gopipes/core/author";
import { type Converted, Pool } from "./pool.js";

export interface WorkerPipeOptions<In> extends PipeOptions<In> {
  /** The default is the number of cores. */
  readonly threads?: number | undefined;
  /** With `false`, each batch's results leave as soon as they are ready. */
  readonly ordered?: boolean | undefined;
  /** The most items that are sent to a thread at once. The default is 1,024. */
  readonly maxBatch?: number | undefined;
}

interface Batch<In, Out> {
  readonly items: Item<In, Out>[];
  converted?: Converted;
  /** How many of the items have been passed on. */
  passed: number;
}

/** Work for one batch: long enough to make its crossing cheap, and short enough to share the work evenly. */
const BATCH_MS = 10;
/** For each thread: one batch at work, and one ready for it. As many again may wait to leave. */
const BATCHES_A_THREAD = 2;

/**
 * A converter on worker threads, for CPU-bound work. The module's default export is its function,
 * sync or async: `SKIP` filters, and a throw drops the item. Items and results are copied.
 *
 * @example
 * const hashes = WorkerPipe.newWithPipeline<string, Buffer>(passwords, new URL("hash.js", import.meta.url));
 */
export class WorkerPipe<In, Out> extends Pipe<In, Out> {
  protected static readonly pipeName = "WorkerPipe";
  protected static readonly pipeOptions: OwnOptionNames<WorkerPipeOptions<never>> = {
    threads: true,
    ordered: true,
    maxBatch: true,
  };

  static new<In, Out>(moduleUrl: URL | string, options?: WorkerPipeOptions<In>): WorkerPipe<In, Out> {
    return new WorkerPipe<In, Out>(moduleUrl, options).open();
  }

  static newWithChannel<In, Out>(
    channel: ReceiveChannel<In>,
    moduleUrl: URL | string,
    options?: WorkerPipeOptions<NoInfer<In>>,
  ): WorkerPipe<In, Out> {
    return new WorkerPipe<In, Out>(moduleUrl, options).borrow(channel);
  }

  static newWithPipeline<In, Out>(
    prev: Pipeline<In>,
    moduleUrl: URL | string,
    options?: WorkerPipeOptions<NoInfer<In>>,
  ): WorkerPipe<In, Out> {
    return new WorkerPipe<In, Out>(moduleUrl, options).follow(prev);
  }

  readonly #moduleUrl: string;
  readonly #threads: number;
  readonly #ordered: boolean;
  readonly #maxBatch: number;
  readonly #failsOnError: boolean;
  readonly #queue = new Fifo<Item<In, Out>>();
  /** The batches in the order in which they are to leave. An unordered one joins when it is back. */
  readonly #line = new Fifo<Batch<In, Out>>();
  readonly #onFailure = (error: unknown): void => this.act(() => this.stopped || this.fail(error));
  #pool!: Pool;
  #running = 0;
  #batchSize = 1;
  /** An item has thrown, and will fail the pipe once the results before it have been passed on. */
  #failing = false;

  private constructor(moduleUrl: URL | string, options: WorkerPipeOptions<In> = {}) {
    super(options, { grace: 5000 });
    const { threads = availableParallelism(), ordered = true, maxBatch = 1024 } = options;
    this.#moduleUrl = hrefOf(moduleUrl);
    this.#threads = checkInteger("WorkerPipe threads", threads, { min: 1 });
    this.#ordered = checkBoolean("WorkerPipe ordered", ordered);
    this.#failsOnError = options.onError === "fail";
    this.#maxBatch = checkInteger("WorkerPipe maxBatch", maxBatch, { min: 1 });
  }

  protected override onStart(): void {
    this.#pool = new Pool(this.#moduleUrl, this.#threads, this.#onFailure);
  }

  protected override hasRoom(): boolean {
    return this.#queue.length < this.#batchSize;
  }

  protected onItem(item: Item<In, Out>): void {
    this.#queue.push(item);
  }

  protected override step(): boolean {
    return this.#sendBatch() || this.#passOn();
  }

  protected override onRelease(): unknown {
    return this.#pool.destroy();
  }

  /** No item waits for its batch to fill while a thread is idle. */
  #sendBatch(): boolean {
    const most = this.#threads * BATCHES_A_THREAD;
    const isDue = this.#queue.length >= (this.#running < this.#threads ? 1 : this.#batchSize);
    const waiting = this.#line.length - (this.#ordered ? this.#running : 0);
    if (this.#failing || !isDue || this.#running >= most || this.#running + waiting >= 2 * most) return false;

    const length = Math.min(this.#queue.length, this.#batchSize);
    const batch = { items: Array.from({ length }, () => this.#queue.shift()), passed: 0 };
    if (this.#ordered) this.#line.push(batch);
    this.#running++;
    this.#pool
      .convert(
        batch.items.map(({ value }) => value),
        this.#failsOnError,
      )
      .then((converted) => this.act(() => this.#receive(batch, converted)), this.#onFailure);
    return true;
  }

  #receive(batch: Batch<In, Out>, converted: Converted): void {
    this.#running--;
    batch.converted = converted;
    this.#failing ||= this.#failsOnError && converted.errors.size > 0;
    if (!this.#ordered) this.#line.push(batch);
    // It grows by steps, since a few quick items say little about the rest.
    const fitting = Math.floor((batch.items.length * BATCH_MS) / converted.elapsed);
    this.#batchSize = Math.max(1, Math.min(fitting, 2 * this.#batchSize, this.#maxBatch));
  }

  #passOn(): boolean {
    const batch = this.#line.length > 0 ? this.#line.peek() : undefined;
    if (!batch?.converted) return false;
    const { results, errors } = batch.converted;
    const index = batch.passed++;
    if (batch.passed === batch.items.length) this.#line.shift();

    const item = batch.items[index] as Item<In, Out>;
    if (errors.has(index)) item.drop("error", errors.get(index));
    else if (isSkip(results[index])) item.drop("filtered");
    else item.emit(results[index] as Out);
    return true;
  }
}

function hrefOf(moduleUrl: URL | string): string {
  if (moduleUrl instanceof URL) return moduleUrl.href;
  if (typeof moduleUrl === "string" && isAbsolute(moduleUrl)) return pathToFileURL(moduleUrl).href;
  if (typeof moduleUrl === "string" && URL.canParse(moduleUrl)) return moduleUrl;
  const accepted = 'a URL or an absolute path, such as new URL("work.js", import.meta.url)';
  return refuse("WorkerPipe moduleUrl", accepted, moduleUrl);
}
