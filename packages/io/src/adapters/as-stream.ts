// Values behind a Node stream, for code that wants to do the reading or the writing itself.
import { Readable, Writable } from "node:stream";
import type { ReceiveChannel, SendChannel } from "@gopipes/channel";
import type { Pipeline, PipeOptions } from "@gopipes/core";
import { checkFunction, checkObject, hasMethods, refuse } from "@gopipes/core/author";
import { completionOf } from "@gopipes/core/internal";
import { checkCodec, type Codec, type DecodeError } from "../codecs/codec.js";
import { conclude } from "../conclude.js";
import { asError, type Done } from "../streams.js";
import { Decoding, Refusal } from "./decoding.js";
import { StreamWritePipe } from "./stream-write.js";

/** A pipe that has an input of its own. */
export interface Inlet<T> {
  readonly inChan: SendChannel<T>;
  readonly done: Promise<unknown>;
}

export interface ToWritableOptions {
  /** Gets each bad record, after which decoding goes on. Without it, the first one fails the stream. */
  readonly onBadRecord?: ((error: DecodeError) => void) | undefined;
}

/**
 * A `Readable` of the encoded values, or with no codec, of the values in object mode. It owns a
 * pipeline, which destroying the stream aborts, and borrows a channel. An item is acked when the
 * stream's reader comes back for more.
 */
export function toReadable<T>(
  values: Pipeline<T> | ReceiveChannel<T>,
  codec?: Pick<Codec<NoInfer<T>>, "encode">,
  options: PipeOptions<NoInfer<T>> = {},
): Readable {
  checkObject("toReadable values", values);
  checkCodec("toReadable codec", codec, "encode");
  return new ValueReader(values, codec, {
    name: "toReadable",
    ...checkObject("toReadable options", options),
  });
}

/**
 * A `Writable` that decodes its bytes, or with no codec takes objects, and sends the values to a
 * channel or a pipe. Ending it closes that input, and destroying it closes the input with the error.
 * For a sink, it finishes only once the sink is done, and fails if that is aborted.
 */
export function toWritable<T>(
  to: SendChannel<T> | Inlet<T>,
  codec?: Pick<Codec<NoInfer<T>>, "decoder">,
  options: ToWritableOptions = {},
): Writable {
  const channel =
    "inChan" in checkObject("toWritable target", to) ? (to as Inlet<T>).inChan : (to as SendChannel<T>);
  if (!hasMethods(channel, "send", "trySend"))
    refuse("toWritable target", "a channel, or a pipe with an inChan", to);
  const { onBadRecord = rethrow } = checkObject("toWritable options", options);
  checkFunction("toWritable onBadRecord", onBadRecord);
  const decoding = new Decoding(checkCodec("toWritable codec", codec, "decoder"));
  const sinkDone = "inChan" in to && !("outChan" in to) ? completionOf(to) : undefined;

  const send = async (decode: () => void): Promise<void> => {
    decode();
    while (decoding.hasNext()) {
      const record = decoding.next();
      if (record instanceof Refusal) onBadRecord(record.error);
      else if (!channel.trySend(record)) await channel.send(record);
    }
  };
  const finish = async (): Promise<void> => {
    await send(() => decoding.end());
    channel.close();
    await sinkDone;
  };
  const report = (work: Promise<void>, done: Done): void =>
    void work.then(
      () => done(),
      (error: unknown) => done(asError(error)),
    );
  const writable = new Writable({
    objectMode: codec === undefined,
    write: (chunk, _, done) =>
      report(
        send(() => decoding.write(chunk)),
        done,
      ),
    final: (done) => report(finish(), done),
    destroy(error, done) {
      channel.close(error ?? new Error("The stream was destroyed before its end"));
      done(error);
    },
  });
  sinkDone?.catch((error: unknown) => writable.destroy(asError(error)));
  return writable;
}

function rethrow(error: DecodeError): never {
  throw error;
}

class ValueReader<T> extends Readable {
  readonly #sink: StreamWritePipe<T>;
  #waiting: Done | undefined;

  constructor(
    values: Pipeline<T> | ReceiveChannel<T>,
    codec: Pick<Codec<T>, "encode"> | undefined,
    options: PipeOptions<T>,
  ) {
    const objectMode = codec === undefined;
    super({ objectMode, highWaterMark: 0 });
    const inlet = new Writable({
      objectMode,
      highWaterMark: 1,
      write: (chunk, _, done) => this.#give(chunk, done),
      ...(codec && {
        writev: (writes, done) => this.#give(Buffer.concat(writes.map(({ chunk }) => chunk as Buffer)), done),
      }),
    });
    this.#sink =
      "pipelineChan" in values
        ? StreamWritePipe.newWithPipeline(values, inlet, codec, options)
        : StreamWritePipe.newWithChannel(values, inlet, codec, options);
    this.#sink.done.then(
      () => (inlet.writableFinished ? conclude(this, undefined) : this.destroy(inlet.errored ?? undefined)),
      (error: unknown) => conclude(this, asError(error)),
    );
  }

  override _read(): void {
    const done = this.#waiting;
    this.#waiting = undefined;
    done?.();
  }

  override _destroy(error: Error | null, done: Done): void {
    void this.#sink.abort(error ?? undefined).then(() => done(error));
  }

  #give(chunk: unknown, done: Done): void {
    this.#waiting = done;
    if (this.push(chunk) && this.readableFlowing) this._read();
  }
}
