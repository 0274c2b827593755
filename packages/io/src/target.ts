import { finished, Writable } from "node:stream";
import { checkBoolean, hasMethods, refuse } from "@gopipes/core/author";
import { asError, discard } from "./streams.js";

/** A Node `Writable` or a Web `WritableStream`. */
export type Destination<T = never> = Writable | WritableStream<T>;

export interface DestinationOptions {
  /**
   * Whether to leave the destination as it is afterwards. The default is to end it, or to destroy it
   * after a failure, unless it is the process's standard output or error.
   */
  readonly keepOpen?: boolean | undefined;
}

export function checkDestination(name: string, stream: Destination, { keepOpen }: DestinationOptions): void {
  if (!hasMethods(stream, "write", "on", "destroy") && !hasMethods(stream, "getWriter"))
    refuse(`${name} destination`, "a Node Writable or a Web WritableStream", stream);
  if (keepOpen !== undefined) checkBoolean(`${name} keepOpen`, keepOpen);
}

/** A caller's destination, for as long as we write to it. */
export class Target {
  readonly stream: Writable;
  readonly #keepOpen: boolean;
  readonly #stopWatching: () => void;
  #ending: { resolve(): void; reject(error: Error): void } | undefined;
  #finished = false;
  #failure: Error | undefined;
  #released = false;

  /** `onFailure` is called once, if the destination fails or someone else ends it. */
  constructor(destination: Destination, options: DestinationOptions, onFailure: (error: Error) => void) {
    const keepOpen = options.keepOpen ?? isStandardOutput(destination);
    this.stream = "getWriter" in destination ? nodeWritable(destination, keepOpen) : destination;
    this.#keepOpen = keepOpen && this.stream === destination;
    this.#stopWatching = finished(this.stream, { readable: false }, (error) => {
      this.#finished = !error;
      if (this.#finished && this.#ending) return this.#ending.resolve();
      this.#failure ??= error ?? new Error("The destination was ended while it was still being written to");
      this.#ending?.reject(this.#failure);
      if (!this.#released) onFailure(this.#failure);
    });
  }

  /** `done` may never be called, if the destination is destroyed meanwhile. */
  write(chunk: unknown, done: (error: Error | undefined) => void): void {
    this.stream.write(chunk, (error) => {
      if (!error) return done(undefined);
      done((this.#failure ??= this.stream.errored ?? error));
    });
  }

  /** Resolves when the destination has finished with all that it was given. */
  end(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      if (this.#keepOpen) return resolve();
      this.#ending = { resolve, reject };
      this.stream.end();
    });
  }

  /** Lets go. A destination that has not finished is destroyed, so that its reader knows that it lacks something. */
  async release(error?: Error): Promise<void> {
    this.#released = true;
    // A stream that has failed may have its `error` event still to emit.
    if (this.#keepOpen && !this.#failure) this.#stopWatching();
    if (!this.#keepOpen && !this.#finished) await discard(this.stream, error);
  }
}

/** Locks a Web stream. `Writable.fromWeb` will not do: on Node 20, a failed group of writes crashes it. */
function nodeWritable(stream: WritableStream<never>, keepOpen: boolean): Writable {
  const writer = (stream as WritableStream<unknown>).getWriter();
  const writable: Writable = new Writable({
    objectMode: true,
    write: (chunk, _, done) =>
      void writer.write(chunk).then(
        () => done(),
        (error: unknown) => done(asError(error)),
      ),
    final: (done) => (keepOpen ? done() : void writer.close().then(() => done(), done)),
    destroy(error, done) {
      if (!keepOpen) writer.abort(error).catch(() => {});
      writer.releaseLock();
      done(error);
    },
  });
  writer.closed.catch((error: unknown) => writable.destroy(asError(error)));
  return writable;
}

/** Whether the stream is the process's own output, which others go on writing to. */
function isStandardOutput(stream: Destination): boolean {
  const { fd } = stream as { readonly fd?: unknown };
  return (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
}
