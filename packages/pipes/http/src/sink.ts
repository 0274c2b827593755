// The sink holds each item itself, so that counts, drops and receipts are of items. Two pipes of its own do the rest:
//
//   onItem → BatchPipe → Backlog → ConsumePipe (timeout, retry) → Client
//                           ▲──────────── 413 ────────┘
import { BatchPipe } from "@gopipes/batch";
import { Channel, type ReceiveChannel } from "@gopipes/channel";
import type { AttemptContext, CallPolicy, Item, Pipeline, WaitingOn } from "@gopipes/core";
import { sendAndConfirm, SinkPipe, TimeoutError } from "@gopipes/core";
import { checkDuration, checkFunction, checkInteger, type OwnOptionNames, warn } from "@gopipes/core/author";
import { ConsumePipe } from "@gopipes/null-consume";
import { Backlog } from "./backlog.js";
import { Client } from "./client.js";
import { HTTPError, isHangUp, isRefusal, kindOf } from "./error.js";
import { bodyOf, dataOf, type Line, sizeOf } from "./lines.js";
import type { HTTPSinkOptions, HTTPSinkStats } from "./options.js";
import { Outage } from "./outage.js";
import { retryOfRequests } from "./retry.js";
import { checkTarget } from "./target.js";

interface Held<T> extends Line {
  readonly item: Item<T, never>;
}

interface Request<T> {
  readonly lines: readonly Held<T>[];
  readonly size: number;
  body?: Promise<Buffer>;
  /** That of its latest attempt. */
  error?: Error;
}

/** A hang-up in the middle of a larger body can cost the 413 that came before it. */
const WRITTEN_AT_ONCE = 65_536;

/**
 * Posts its items in batches of JSON lines, and finishes each once the server has answered 2xx. While the
 * server is away, or refuses the address or the credential, it waits.
 *
 * @example
 * await HTTPSink.newWithPipeline(events, "https://logs.example.com/ingest", { gzip: true }).done;
 */
export class HTTPSink<T = unknown> extends SinkPipe<T> {
  protected static readonly pipeName = "HTTPSink";
  protected static readonly pipeOptions: OwnOptionNames<HTTPSinkOptions<never>> = {
    batch: true,
    maxBytes: true,
    maxWait: true,
    concurrency: true,
    timeout: true,
    retry: true,
    headers: true,
    gzip: true,
    tls: true,
    onOutage: true,
  };

  static new<T = unknown>(url: string | URL, options?: HTTPSinkOptions<T>): HTTPSink<T> {
    return new HTTPSink(url, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    url: string | URL,
    options?: HTTPSinkOptions<NoInfer<T>>,
  ): HTTPSink<T> {
    return new HTTPSink<T>(url, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    url: string | URL,
    options?: HTTPSinkOptions<NoInfer<T>>,
  ): HTTPSink<T> {
    return new HTTPSink<T>(url, options).follow(prev);
  }

  readonly #origin: string;
  readonly #batch: number;
  readonly #maxBytes: number;
  readonly #maxWait: number;
  readonly #concurrency: number;
  readonly #policy: CallPolicy<Request<T>>;
  readonly #client: Client;
  readonly #outage: Outage;
  readonly #backlog: Backlog<Held<T>>;
  /** `hasRoom` bounds it. A `null` only ends a batch. */
  readonly #lines = new Channel<Held<T> | null>(Infinity);
  readonly #underWay = new Set<Request<T>>();
  #batches!: BatchPipe<Held<T> | null>;
  #calls!: ConsumePipe<Request<T>>;
  #bytes = 0;
  #requests = 0;

  private constructor(url: string | URL, options: HTTPSinkOptions<T> = {}) {
    super(options);
    const { batch = 1000, maxBytes = 2 ** 20, maxWait = 200, concurrency = 1, timeout = 30_000 } = options;
    const { retry, onOutage = warnOfOutage } = options;
    const target = checkTarget(url, options);
    this.#origin = target.origin.origin;
    this.#batch = checkInteger("HTTPSink batch", batch, { min: 1 });
    this.#maxBytes = checkInteger("HTTPSink maxBytes", maxBytes, { min: 1, max: 2 ** 30 });
    this.#maxWait = checkDuration("HTTPSink maxWait", maxWait, { infinite: true });
    this.#concurrency = checkInteger("HTTPSink concurrency", concurrency, { min: 1 });
    checkDuration("HTTPSink timeout", timeout, { infinite: true });
    this.#policy = { timeout, retry: retryOfRequests(retry) };
    this.#outage = new Outage(checkFunction("HTTPSink onOutage", onOutage));
    this.#backlog = new Backlog(batch, maxBytes);
    this.#client = new Client(target, this.clock, timeout);
  }

  override stats(): HTTPSinkStats {
    return { ...super.stats(), requests: this.#requests, retries: this.#calls.stats().retries ?? 0 };
  }

  protected override onStart(): void {
    const inner = { name: super.stats().name, clock: this.clock, onDrop() {} };
    this.#batches = BatchPipe.newWithChannel(this.#lines, this.#maxBytes, {
      ...inner,
      maxWait: this.#maxWait,
      weigh: (line) => Math.min(line?.size ?? 0, this.#maxBytes),
      until: (_, lines) => lines.length === this.#batch || this.closing,
    });
    this.#calls = ConsumePipe.new((request: Request<T>, context) => this.#attempt(request, context), {
      ...inner,
      ...this.#policy,
      concurrency: this.#concurrency,
    });
    this.listen(this.#batches.outChan, (lines) => {
      this.#backlog.add(lines.filter((line) => line !== null));
      this.#startRequests();
    });
  }

  /** One batch gathers while the others are under way. */
  protected override hasRoom(): boolean {
    const batches = this.#concurrency + 1;
    return this.held < batches * this.#batch && this.#bytes < batches * this.#maxBytes;
  }

  protected onItem(item: Item<T, never>): void {
    const data = dataOf(item.value);
    const size = Buffer.byteLength(data) + 1;
    this.#bytes += size;
    this.#lines.trySend({ item, data, size });
  }

  /** A source may wait for its acks before it ends, so from here on no batch waits to fill. */
  protected override onClose(): void {
    if (!this.#lines.closed) this.#lines.trySend(null);
  }

  protected override onInputEnd(): void {
    this.#lines.close();
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.#outage.isOn) return "server";
    if (this.#underWay.size > 0) return "response";
    return this.held > 0 ? "input" : undefined;
  }

  protected override async onRelease(): Promise<void> {
    const ended = Promise.all([this.#batches.abort(), this.#calls.abort()]);
    this.#client.close();
    await ended;
  }

  #startRequests(): void {
    while (this.#underWay.size < this.#concurrency && !this.#backlog.isEmpty) {
      if (this.stopped || this.#outage.asksForPause) return;
      const lines = this.#backlog.take(this.clock.now());
      const request = { lines, size: sizeOf(lines) };
      this.#underWay.add(request);
      sendAndConfirm(this.#calls.inChan, request).then(
        () => this.#conclude(request, () => this.#finish(request)),
        (error: unknown) => this.#conclude(request, () => this.#giveUp(request, error)),
      );
    }
  }

  async #attempt(request: Request<T>, { signal, attempt }: AttemptContext): Promise<void> {
    try {
      const body = await (request.body ??= this.#client.encode(bodyOf(request.lines)));
      this.context.signal.throwIfAborted();
      this.#requests++;
      await this.#client.post(body, signal);
    } catch (caught) {
      const error = (request.error = this.#explain(request, caught as Error));
      // A server may close an idle connection just as it is used again, which is no outage.
      const quietly = attempt === 1 && isHangUp(error);
      if (!isRefusal(error))
        this.act(() => this.#isLive(request) && this.#outage.failed(request, error, { quietly }));
      throw error;
    }
  }

  #explain({ lines, size, error: earlier }: Request<T>, error: Error): Error {
    if (error instanceof TimeoutError)
      return new TimeoutError(`${this.#origin} gave no answer within ${this.#policy.timeout} ms`);
    // A guess, so it may split a batch, and never drops an item.
    const tooLarge = isHangUp(earlier) && isHangUp(error) && size > WRITTEN_AT_ONCE && lines.length > 1;
    return tooLarge ? new HTTPError(error.message, { kind: "size", code: error.code }) : error;
  }

  #conclude(request: Request<T>, settle: () => void): void {
    this.act(() => {
      if (!this.#isLive(request)) return;
      this.#underWay.delete(request);
      settle();
      this.#startRequests();
    });
  }

  #finish(request: Request<T>): void {
    this.#bytes -= request.size;
    for (const { item } of request.lines) item.finish();
    this.#outage.ended(request, { answered: true });
  }

  #giveUp(request: Request<T>, error: unknown): void {
    const { lines, size } = request;
    const kind = kindOf(request.error);
    // Every batch would go the same way. A failure has the source keep them.
    if (kind === "setup") return this.fail(error);
    if (kind === "size" && lines.length > 1) this.#backlog.split(lines, size, this.clock.now());
    else {
      this.#bytes -= size;
      for (const { item } of lines) item.drop(kind === "size" ? "too-large" : "error", error);
    }
    this.#outage.ended(request, { answered: isRefusal(error) && !isHangUp(error) });
  }

  #isLive(request: Request<T>): boolean {
    return !this.stopped && this.#underWay.has(request);
  }
}

function warnOfOutage(error: Error | undefined): void {
  if (error) warn(`HTTPSink is waiting: ${error.message}`, "GOPIPES_OUTAGE");
}
