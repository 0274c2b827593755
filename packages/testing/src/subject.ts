import type { ReceiveChannel } from "@gopipes/channel";
import type { CloseOptions, Pipeline, PipeOptions, Report, Stats } from "@gopipes/core";

/** What the kit uses of a pipe. */
export interface Testable {
  readonly outChan?: ReceiveChannel<unknown>;
  readonly done: Promise<Report>;
  close(options?: CloseOptions): Promise<Report>;
  abort(reason?: unknown): Promise<Report>;
  stats(): Stats;
}

/** For a pipe that runs its user's code: that code awaits these, and the kit makes them slow, failing or endless. */
export interface Probes {
  /** In the function that the pipe calls for each item. */
  readonly call: () => Promise<void>;
  /** In a clean-up that the pipe waits for, such as a generator's `finally`. */
  readonly cleanUp: () => Promise<void>;
}

export interface SubjectOptions extends PipeOptions<unknown> {
  /** The kit always gives these. They are not enumerable, so `{ ...options }` has only a pipe's options. */
  readonly probes?: Probes;
}

type OutputOf<P> = P extends { readonly outChan: ReceiveChannel<infer Out> } ? Out : unknown;

interface Common<In, P> {
  /** Makes the nth test item. Each must differ from the others, and be one that the pipe passes. */
  item(index: number): In;
  /** What should come of `items`, which are the first so many. By default, they come out as they are. */
  expected?(items: In[]): unknown[];
  /** Turns an output that was read into what is compared with `expected`. */
  view?(output: OutputOf<P>): unknown;
  /** For a sink: what it has written, to compare with `expected`. The output channel, if any, is not read. */
  written?(pipe: P): unknown[] | Promise<unknown[]>;
  /** Called for each output that the kit reads, for a pipe that needs an answer, such as an ack. */
  onOutput?(output: OutputOf<P>, pipe: P): void;
  /** The most items that the pipe may hold. The default is 1. */
  readonly holds?: number;
  /** `false` for a pipe that is allowed to change the order. */
  readonly ordered?: boolean;
  /** `true` for a pipe that drops items, with a reason, where others would hold back the sender. */
  readonly lossy?: boolean;
  /** `true` for a pipe, such as a socket, that has to be closed, as its output outlives its input. */
  readonly endless?: boolean;
  /** `true` for a pipe that acks an item once it has stored it. `holds` then counts what is stored too. */
  readonly stores?: boolean;
  /** Packages that the pipe uses, and that read the global time themselves, such as a database's driver. */
  readonly timekeepers?: readonly string[];
  /** Real milliseconds to wait for something that should happen. The default is 5,000. */
  readonly patience?: number;
}

/** A pipe or a sink. */
export interface PipeSubject<In, P extends Testable> extends Common<In, P> {
  /** Makes the pipe. It must pass `options` on. */
  create(prev: Pipeline<In>, options: SubjectOptions): P | Promise<P>;
  /** An item that the pipe drops as an `error`, or as `too-large`. */
  readonly badItem?: In;
  /**
   * Functions that each make the pipe with one bad argument. Each must throw an error that contains its key.
   */
  readonly badArguments?: Readonly<Record<string, (prev: Pipeline<In>) => unknown>>;
}

export interface SourceSubject<In, P extends Testable> extends Common<In, P> {
  /** Makes a source that will have `items` to send. It must pass `options` on. */
  createSource(items: In[], options: SubjectOptions): P | Promise<P>;
  readonly badArguments?: Readonly<Record<string, () => unknown>>;
}

export type Subject<In, P extends Testable> = PipeSubject<In, P> | SourceSubject<In, P>;
