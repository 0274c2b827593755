import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { addAbortSignal, Duplex, type Readable, type Writable } from "node:stream";
import {
  afterGrace,
  checkObject,
  checkSignal,
  checkText,
  printable,
  refuse,
  shown,
} from "@gopipes/core/author";
import { NO_BYTES } from "./bytes.js";
import { conclude } from "./conclude.js";
import type { Done } from "./streams.js";

export interface SpawnOptions {
  readonly cwd?: string | URL | undefined;
  /** The child's whole environment. The default is this process's. */
  readonly env?: NodeJS.ProcessEnv | undefined;
  /** Aborting it destroys the stream. */
  readonly signal?: AbortSignal | undefined;
}

const STDERR_KEPT = 2048;
const GRACE_MS = 1000;

/**
 * A child that failed, or that exited before it had read its input.
 *
 * @example
 * if (error instanceof SubprocessError && error.exitCode === 1) console.log("grep found nothing");
 */
export class SubprocessError extends Error {
  override readonly name = "SubprocessError";

  constructor(
    readonly command: string,
    /** `null` if a signal ended the child. */
    readonly exitCode: number | null,
    readonly signal: NodeJS.Signals | null,
    /** The last 2 KiB of the child's standard error. */
    readonly stderr: string,
  ) {
    const ending = signal ? `was ended by ${signal}` : `exited with code ${exitCode}`;
    const early = exitCode === 0 ? " before it had read all its input" : "";
    super(`${shown(command)} ${ending}${early}${stderr.trim() && `: ${printable(stderr.trim())}`}`);
  }
}

/**
 * Runs `command`, never through a shell, as a stream from its standard input to its standard output. It ends
 * when the child has exited with 0, and otherwise fails with a `SubprocessError`, after the child's output.
 * Destroying it sends SIGTERM, and SIGKILL a second later; `close` follows the exit.
 */
export function spawnFilter(
  command: string,
  args: readonly string[] = [],
  options: SpawnOptions = {},
): Duplex {
  return new Subprocess("spawnFilter", command, args, options, { readable: true, writable: true });
}

/** As `spawnFilter`, for a child that is given no input. */
export function spawnSource(
  command: string,
  args: readonly string[] = [],
  options: SpawnOptions = {},
): Readable {
  return new Subprocess("spawnSource", command, args, options, { readable: true, writable: false });
}

/** As `spawnFilter`, for a child whose output is not wanted. */
export function spawnSink(
  command: string,
  args: readonly string[] = [],
  options: SpawnOptions = {},
): Writable {
  return new Subprocess("spawnSink", command, args, options, { readable: false, writable: true });
}

class Subprocess extends Duplex {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #exited: Promise<unknown>;
  #stderr = NO_BYTES;
  #inputRefused = false;
  #succeeded = false;
  /** The write that the child refused, or the end, which waits to hear how the child exits. */
  #waiting: Done | undefined;

  constructor(
    name: string,
    command: string,
    args: readonly string[],
    options: SpawnOptions,
    ends: { readonly readable: boolean; readonly writable: boolean },
  ) {
    const { cwd, env, signal } = checkObject(`${name} options`, options);
    checkText(`${name} command`, command);
    if (!Array.isArray(args) || !args.every((arg) => typeof arg === "string"))
      refuse(`${name} args`, "an array of strings", args);
    if (signal !== undefined) checkSignal(`${name} signal`, signal);
    super({ ...ends, allowHalfOpen: true });

    const child = (this.#child = spawn(command, args, { cwd, env }));
    this.#exited = new Promise((resolve) => child.once("exit", resolve).once("close", resolve));
    child.on("error", (error) => this.destroy(error));
    // Out of file descriptors, a child has no streams, and only its error to give.
    if (child.pid === undefined) return;
    child.stdin.on("error", () => {});
    if (!ends.writable) child.stdin.end();
    child.stdout.on("error", (error) => this.destroy(error));
    child.stdout.on("data", (chunk: Buffer) => !ends.readable || this.push(chunk) || child.stdout.pause());
    child.stderr.on("error", () => {});
    child.stderr.on("data", (chunk: Buffer) => {
      this.#stderr = Buffer.concat([this.#stderr, chunk]).subarray(-STDERR_KEPT);
    });
    child.once("close", () => this.#judge());
    if (signal) addAbortSignal(signal, this);
  }

  override _read(): void {
    this.#child.stdout?.resume();
  }

  override _write(chunk: Buffer, _: BufferEncoding, done: Done): void {
    if (this.#child.pid === undefined) return void (this.#waiting = done);
    if (chunk.length === 0) return done();
    this.#child.stdin.write(chunk, (error) => {
      if (!error) return done();
      // The broken pipe is only a symptom: the exit says why.
      this.#inputRefused = true;
      this.#waiting = done;
      if (this.destroyed) this.#stopWaiting(this.errored ?? error);
      else if (this.#succeeded) this.#judge();
    });
  }

  override _final(done: Done): void {
    this.#child.stdin?.end();
    // A filter's exit is told at its readable end, which may be read only after this one has finished.
    if (this.#succeeded || this.readable) done();
    else this.#waiting = done;
  }

  override _destroy(error: Error | null, done: Done): void {
    const child = this.#child;
    this.#stopWaiting(error ?? new Error(`${shown(child.spawnfile)} was stopped`));
    if (child.pid === undefined) return done(error);
    // The signal first, or the child could take the end of its input for a good one.
    child.kill();
    for (const stream of child.stdio) stream?.destroy();
    const spare = afterGrace(() => child.kill("SIGKILL"), GRACE_MS);
    void this.#exited.then(() => {
      spare();
      done(error);
    });
  }

  #judge(): void {
    if (this.destroyed) return;
    const { spawnfile, exitCode, signalCode } = this.#child;
    this.#succeeded = exitCode === 0 && !this.#inputRefused;
    if (!this.#succeeded)
      return conclude(this, new SubprocessError(spawnfile, exitCode, signalCode, this.#stderr.toString()));
    this.#stopWaiting(undefined);
    if (this.readable) conclude(this, undefined);
  }

  #stopWaiting(error: Error | undefined): void {
    const done = this.#waiting;
    this.#waiting = undefined;
    done?.(error);
  }
}
