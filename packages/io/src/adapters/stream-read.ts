// oxlint-disable typescript/no-misused-new -- overloads of the factory that every pipe has
import { finished, type Readable } from "node:stream";
import { type PipeOptions, SourcePipe } from "@gopipes/core";
import { checkBoolean, type OwnOptionNames } from "@gopipes/core/author";
import { checkCodec, type Codec, type DecodeError } from "../codecs/codec.js";
import { checkSource, discard, nodeReadable, type Source, DISCARD_GRACE } from "../streams.js";
import { Decoding, Refusal } from "./decoding.js";

/** A bad record has no value, so `onDrop` gets its `DecodeError` as the item too. */
export interface StreamReadOptions<T> extends PipeOptions<T | DecodeError> {
  /** Whether to leave a Node stream open if the pipe stops before its end. The default is to destroy it. */
  readonly keepOpen?: boolean | undefined;
}

/**
 * A source that reads a Node or Web stream, only as fast as its values are received. A bad record is dropped
 * as `error` or `too-large`. If the stream fails, so does the pipe, after it has sent the complete records.
 *
 * @example
 * const input = StreamReadPipe.new(process.stdin, lines());
 * for await (const line of input) console.log(line.length);
 */
export class StreamReadPipe<T> extends SourcePipe<T> {
  protected static readonly pipeName = "StreamReadPipe";
  protected static readonly pipeOptions: OwnOptionNames<StreamReadOptions<never>> = { keepOpen: true };

  /** Decodes the stream's bytes with `codec`. */
  static new<T>(stream: Source, codec: Codec<T>, options?: StreamReadOptions<NoInfer<T>>): StreamReadPipe<T>;
  /** Sends the stream's chunks, or its objects, as they are. */
  static new<T = Buffer>(
    stream: Source<T>,
    codec?: undefined,
    options?: StreamReadOptions<NoInfer<T>>,
  ): StreamReadPipe<T>;
  static new<T>(stream: Source, codec?: Codec<T>, options?: StreamReadOptions<T>): StreamReadPipe<T> {
    return new StreamReadPipe(stream, codec, options).open();
  }

  readonly #stream: Readable;
  readonly #decoding: Decoding<T>;
  readonly #keepOpen: boolean;
  readonly #strict: boolean;
  readonly #stopWatching: () => void;
  readonly #wake = (): void => this.act(() => {});
  /** Set once the stream will take in no more. It may still have bytes to read. */
  #outcome: { readonly error: unknown } | undefined;
  #exhausted = false;

  private constructor(stream: Source, codec: Codec<T> | undefined, options: StreamReadOptions<T> = {}) {
    super(options, { grace: DISCARD_GRACE });
    checkSource("StreamReadPipe stream", stream);
    this.#decoding = new Decoding(checkCodec("StreamReadPipe codec", codec, "decoder"));
    this.#keepOpen = checkBoolean("StreamReadPipe keepOpen", options.keepOpen ?? false);
    this.#strict = options.onError === "fail";
    this.#stream = nodeReadable(stream).on("readable", this.#wake);
    this.#stopWatching = finished(this.#stream, { writable: false }, (error) =>
      this.act(() => (this.#outcome = { error: error ?? undefined })),
    );
  }

  protected override step(): boolean {
    if (!this.#decoding.hasNext()) return this.#refill();
    if (!this.wanted) return false;
    const record = this.#decoding.next();
    if (record instanceof Refusal) this.#refuse(record.error);
    else this.produce(record);
    return !this.stopped;
  }

  /** What is already in memory is still sent. The part of a record whose end has not come is not. */
  protected override onClose(): void {
    const stream = this.#stream;
    if (this.#exhausted) return;
    const reads = stream.readableObjectMode ? stream.readableLength : Math.min(stream.readableLength, 1);
    for (let i = 0; i < reads; i++) this.#readChunk();
    if (stream.readableEnded) this.#decoding.end();
    this.#exhausted = true;
  }

  protected override async onRelease(): Promise<void> {
    const stream = this.#stream.off("readable", this.#wake);
    if (this.#keepOpen) this.#stopWatching();
    // A socket that has been read to its end may still be written to.
    else if (!stream.readableEnded) await discard(stream);
  }

  #refill(): boolean {
    if (this.#exhausted) {
      if (this.#outcome?.error === undefined) this.end();
      else this.fail(this.#outcome.error);
      return false;
    }
    if (this.#readChunk()) return true;
    if (!this.#outcome) return false;
    if (this.#outcome.error === undefined) this.#decoding.end();
    return (this.#exhausted = true);
  }

  #readChunk(): boolean {
    const chunk: unknown = this.#stream.read();
    if (chunk !== null) this.#decoding.write(chunk);
    return chunk !== null;
  }

  #refuse(error: DecodeError): void {
    this.admit(error as T).drop(error.reason, error);
    if (this.#strict) this.fail(error);
  }
}
