import { randomBytes } from "node:crypto";
import type { ReceiveChannel } from "@gopipes/channel";
import {
  type Dataer,
  type Item,
  type Pipeline,
  type PipeOptions,
  SinkPipe,
  type WaitingOn,
} from "@gopipes/core";
import { checkFunction, checkInteger, type OwnOptionNames, refuse } from "@gopipes/core/author";
import type { Answer } from "./answers.js";
import { Link } from "./link.js";
import type { JetStreamOptions } from "./types.js";
import { checkSubject } from "./names.js";
import { streamToFill } from "./provision.js";
import { Publisher } from "./publisher.js";

/** What becomes a message's payload. A string is sent as UTF-8. */
export type JetStreamRecord = string | Uint8Array | Dataer;

export interface JetStreamSinkOptions<T = JetStreamRecord> extends PipeOptions<T>, JetStreamOptions {
  /** The most messages that may wait for the server's ack. The default is 1,024. */
  readonly window?: number | undefined;
  /** Names an item, so that it is stored once even if it comes again after a crash. By default each gets a new id. */
  readonly id?: ((item: T) => string) | undefined;
}

interface Unacked<T> {
  readonly item: Item<T, never>;
  readonly data: Uint8Array;
  id: string;
  sends: number;
  answers: number;
}

const WINDOW = 1024;
const WINDOW_BYTES = 8 * 2 ** 20;
const PAUSE_AFTER_REFUSAL = 250;
const LONGEST_SILENCE = 10_000;
/** A header's value is one line, and the client trims it, which would make two ids into one. */
const ID = /^\S(?:.*\S)?$/;

/**
 * Publishes each item to a JetStream subject, and finishes it once the server has stored it. While the
 * server is away, it waits.
 *
 * @example
 * const lines = GeneratorPipe.from(["one", "two"]);
 * await JetStreamSink.newWithPipeline(lines, "nats://127.0.0.1:4222", "logs.web").done;
 */
export class JetStreamSink<T extends JetStreamRecord = JetStreamRecord> extends SinkPipe<T> {
  protected static readonly pipeName = "JetStreamSink";
  protected static readonly pipeOptions: OwnOptionNames<JetStreamSinkOptions<never>> = {
    env: true,
    onStatus: true,
    window: true,
    id: true,
  };

  static new<T extends JetStreamRecord = JetStreamRecord>(
    url: string,
    subject: string,
    options?: JetStreamSinkOptions<T>,
  ): JetStreamSink<T> {
    return new JetStreamSink(url, subject, options).open();
  }

  static newWithChannel<T extends JetStreamRecord>(
    channel: ReceiveChannel<T>,
    url: string,
    subject: string,
    options?: JetStreamSinkOptions<NoInfer<T>>,
  ): JetStreamSink<T> {
    return new JetStreamSink<T>(url, subject, options).borrow(channel);
  }

  static newWithPipeline<T extends JetStreamRecord>(
    prev: Pipeline<T>,
    url: string,
    subject: string,
    options?: JetStreamSinkOptions<NoInfer<T>>,
  ): JetStreamSink<T> {
    return new JetStreamSink<T>(url, subject, options).follow(prev);
  }

  readonly #link: Link;
  readonly #window: number;
  readonly #idOf: ((item: T) => string) | undefined;
  readonly #run = randomBytes(12).toString("base64url");
  /** By serial number, oldest first. */
  readonly #unacked = new Map<number, Unacked<T>>();
  readonly #retry = this.alarm(() => this.#use(this.#publisher));
  readonly #watchdog = this.alarm(() => this.#checkForSilence(), { background: true });
  #publisher: Publisher | undefined;
  #serial = 0;
  #bytes = 0;
  /** All up to this one must have been answered when the watchdog rings. */
  #dueSerial = 0;
  #refused = false;

  private constructor(url: string, subject: string, options: JetStreamSinkOptions<T> = {}) {
    super(options, { grace: 5000 });
    const { window = WINDOW, id } = options;
    checkSubject("JetStreamSink subject", subject);
    this.#window = checkInteger("JetStreamSink window", window, { min: 1 });
    this.#idOf = id === undefined ? id : checkFunction("JetStreamSink id", id);
    this.#link = new Link("JetStreamSink", url, options, {
      clock: this.clock,
      connected: async (connection) => {
        const stream = await streamToFill(connection, subject, (risk) => this.#link.warnOnce(risk));
        const publisher = new Publisher(connection, subject, stream, (serial, answer) =>
          this.act(() => this.#onAnswer(serial, answer)),
        );
        this.act(() => this.#use(publisher));
      },
      disconnected: () => this.act(() => this.#use(undefined)),
      failed: (error) => this.fail(error),
    });
  }

  protected override onStart(): void {
    this.#link.start();
  }

  protected override hasRoom(): boolean {
    return this.#unacked.size < this.#window && this.#bytes < WINDOW_BYTES;
  }

  protected onItem(item: Item<T, never>): void {
    const serial = ++this.#serial;
    const data = bytesOf(item.value);
    const id = this.#idOf ? checkId(this.#idOf(item.value)) : `${this.#run}.${serial}`;
    const message = { item, id, data, sends: 0, answers: 0 };
    this.#unacked.set(serial, message);
    this.#bytes += data.length;
    if (this.#retry.time === Infinity) this.#send(serial, message);
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.held === 0) return undefined;
    return this.#publisher && !this.#refused ? "acks" : "server";
  }

  protected override onRelease(): Promise<void> {
    this.#unacked.clear();
    return this.#link.stop();
  }

  /** Begins again from the oldest message that has no ack. */
  #use(publisher: Publisher | undefined): void {
    this.#publisher = publisher;
    this.#retry.set(Infinity);
    this.#watchdog.set(Infinity);
    for (const [serial, message] of this.#unacked) this.#send(serial, message);
  }

  #send(serial: number, message: Unacked<T>): void {
    if (!this.#publisher || this.stopped) return;
    message.sends++;
    const excess = this.#publisher.send(serial, message.id, message.data);
    if (excess) this.#refuse(serial, message, excess);
    else if (this.#watchdog.time === Infinity) this.#watch();
  }

  #onAnswer(serial: number, answer: Answer): void {
    const message = this.#unacked.get(serial);
    if (!message || this.stopped) return;
    message.answers++;
    if (answer.kind === "no-stream") return this.#link.hangUp(answer.error);
    if (answer.kind === "refused") return this.#pause(answer.error);
    if (answer.kind === "id-taken") return this.#rename(message) ? this.#pause() : this.#pause(answer.error);

    if (answer.kind === "too-large") this.#refuse(serial, message, answer.error);
    else if (answer.kind === "duplicate" && message.sends === 1)
      this.#take(serial, message).drop("duplicate");
    else this.#take(serial, message).finish();
    if (message.sends > 1 && this.#retry.time === Infinity) this.#refused = false;
    if (!this.#refused) this.#link.reportFlow();
  }

  /**
   * A replicated stream of version 2.10 keeps the id of a message that it has refused, for its whole duplicate
   * window. A new id cannot store the message twice if each send has been answered, and none with "stored".
   * A user's id must stay, as a later run would send the message under it again.
   */
  #rename(message: Unacked<T>): boolean {
    if (this.#idOf || message.answers < message.sends) return false;
    message.id = `${this.#run}.${++this.#serial}`;
    return true;
  }

  #refuse(serial: number, message: Unacked<T>, cause: Error): void {
    this.#take(serial, message).drop("too-large", cause);
  }

  #take(serial: number, { item, data }: Unacked<T>): Item<T, never> {
    this.#unacked.delete(serial);
    this.#bytes -= data.length;
    return item;
  }

  #pause(cause?: Error): void {
    if (this.#retry.time !== Infinity) return;
    this.#refused = true;
    this.#retry.set(this.clock.now() + PAUSE_AFTER_REFUSAL);
    if (cause) this.#link.reportWaiting(cause);
  }

  #watch(): void {
    this.#dueSerial = this.#serial;
    this.#watchdog.set(this.clock.now() + LONGEST_SILENCE);
  }

  /** A cluster can lose one message and answer the next, so it is the oldest that counts. */
  #checkForSilence(): void {
    const [oldest] = this.#unacked.keys();
    if (oldest === undefined) return;
    if (oldest > this.#dueSerial) this.#watch();
    else this.#link.hangUp(new Error("the server does not answer"));
  }
}

function bytesOf(record: JetStreamRecord): Uint8Array {
  if (typeof record === "string") return Buffer.from(record);
  const data = record instanceof Uint8Array ? record : (record as Partial<Dataer> | undefined)?.data;
  if (data instanceof Uint8Array) return data;
  return refuse(
    "An item for JetStreamSink",
    "a string, a Uint8Array, or an object with one as its data",
    record,
  );
}

function checkId(id: string): string {
  if (typeof id === "string" && ID.test(id)) return id;
  return refuse("The result of JetStreamSink id", "one line of text, with no space at either end", id);
}
