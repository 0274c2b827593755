import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Pipeline, type PipeOptions, SinkPipe } from "@gopipes/core";
import { causeOf, type OwnOptionNames, refuse } from "@gopipes/core/author";
import { asBuffer, CHUNK_SIZE } from "../bytes.js";
import { checkCodec, type Codec } from "../codecs/codec.js";
import { asError, DISCARD_GRACE } from "../streams.js";
import { checkDestination, type Destination, type DestinationOptions, Target } from "../target.js";

export interface StreamWriteOptions<T> extends PipeOptions<T>, DestinationOptions {}

const MOST_WRITES = 1024;

/**
 * A sink that writes to a Node or Web stream, and acks each item when its write has completed. With no
 * codec, items are written as they are. One that cannot be encoded is dropped as an `error`.
 *
 * @example
 * await StreamWritePipe.newWithPipeline(events, process.stdout, jsonLines()).done;
 */
export class StreamWritePipe<T> extends SinkPipe<T> {
  protected static readonly pipeName = "StreamWritePipe";
  protected static readonly pipeOptions: OwnOptionNames<StreamWriteOptions<never>> = { keepOpen: true };

  static new<T = Uint8Array | string>(
    destination: Destination,
    codec?: Codec<T>,
    options?: StreamWriteOptions<T>,
  ): StreamWritePipe<T> {
    return new StreamWritePipe(destination, codec, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    destination: Destination,
    codec?: Pick<Codec<NoInfer<T>>, "encode">,
    options?: StreamWriteOptions<NoInfer<T>>,
  ): StreamWritePipe<T> {
    return new StreamWritePipe<T>(destination, codec, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    destination: Destination,
    codec?: Pick<Codec<NoInfer<T>>, "encode">,
    options?: StreamWriteOptions<NoInfer<T>>,
  ): StreamWritePipe<T> {
    return new StreamWritePipe<T>(destination, codec, options).follow(prev);
  }

  readonly #codec: Pick<Codec<T>, "encode"> | undefined;
  readonly #connect: () => Target;
  #target!: Target;
  #bytesInFlight = 0;
  #corked = false;

  private constructor(
    destination: Destination,
    codec: Pick<Codec<T>, "encode"> | undefined,
    options: StreamWriteOptions<T> = {},
  ) {
    super(options, { grace: DISCARD_GRACE });
    checkDestination("StreamWritePipe", destination, options);
    this.#codec = checkCodec("StreamWritePipe codec", codec, "encode");
    this.#connect = () => new Target(destination, options, (error) => this.#onFailure(error));
  }

  protected override onStart(): void {
    this.#target = this.#connect();
  }

  protected override hasRoom(): boolean {
    const { writableObjectMode, writableHighWaterMark } = this.#target.stream;
    const most = writableObjectMode ? Math.min(writableHighWaterMark, MOST_WRITES) : MOST_WRITES;
    return this.held === 0 || (this.held < most && this.#bytesInFlight < CHUNK_SIZE);
  }

  protected onItem(item: Item<T, never>): void {
    const chunk = this.#chunkOf(item.value);
    const size = Buffer.isBuffer(chunk) ? chunk.length : 0;
    this.#cork();
    this.#target.write(chunk, (error) => {
      if (error) return this.#onFailure(error);
      this.act(() => {
        this.#bytesInFlight -= size;
        item.finish();
      });
    });
    this.#bytesInFlight += size;
  }

  protected override async onRelease(): Promise<void> {
    const { signal } = this.context;
    const failure: unknown = this.failure ?? (signal.aborted ? signal.reason : undefined);
    if (failure !== undefined) return this.#target.release(asError(failure));
    try {
      await new Promise<void>((resolve, reject) => {
        // Every item has been acked by now, so only a failure can tell that the stream lacks its end.
        signal.addEventListener("abort", () =>
          reject(
            new Error(
              `${this.stats().name} was stopped before its stream had finished: ${causeOf(signal.reason)}`,
            ),
          ),
        );
        this.#target.end().then(resolve, reject);
      });
    } finally {
      await this.#target.release();
    }
  }

  #chunkOf(value: T): unknown {
    if (this.#codec) return asBuffer("What a codec encodes", this.#codec.encode(value));
    if (!this.#target.stream.writableObjectMode) return asBuffer("With no codec, an item", value);
    return value === null ? refuse("An item for a stream", "something other than null", value) : value;
  }

  /** So that the items of one tick share a system call. */
  #cork(): void {
    if (this.#corked) return;
    this.#corked = true;
    this.#target.stream.cork();
    process.nextTick(() => {
      this.#corked = false;
      this.#target.stream.uncork();
    });
  }

  #onFailure(error: Error): void {
    this.act(() => this.stopped || this.fail(error));
  }
}
