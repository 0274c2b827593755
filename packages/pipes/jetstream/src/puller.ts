// Pulling on one connection, one request at a time. The client's own `consume` refills as it calls
// back, or as it is iterated, by count or by size; a pipe must refill by both, as its chain takes.
import { afterGrace } from "@gopipes/core/author";
import type { ConsumerInfo } from "@nats-io/jetstream";
import {
  createInbox,
  type Msg,
  nanos,
  type NatsConnection,
  type Subscription,
} from "@nats-io/transport-node";

export interface PullListener {
  message(message: Msg): void;
  /** The request has run out, and another may be made. */
  expired(): void;
  /** The consumer has gone, or will not serve this connection. */
  broken(cause: Error): void;
}

/** How long the server keeps a request. Its answer at the end shows that the consumer is still there. */
export const PULL_EXPIRY = 5000;
export const PULL_BYTES = 8 * 2 ** 20;
/** The server counts a message's subjects too. */
const SUBJECT_BYTES = 8192;
const ORDINARY_END = /^(404|408)/;
const COMPLETED = /^409 Batch Completed/i;
const FULL = /^409 Message Size Exceeds MaxBytes/i;
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [FULL, "raise the group's max_bytes"],
  [/^409 Exceeded MaxWaiting/i, "the group has more members than its max_waiting"],
  [/^503/, "the group was deleted, or has no leader"],
];

export class Puller {
  readonly #connection: NatsConnection;
  /** `STREAM.CONSUMER` */
  readonly #consumer: string;
  readonly #subscription: Subscription;
  readonly #limits: { readonly batch: number; readonly max_bytes: number; readonly expires: number };
  #awaited = 0;
  #served = false;

  constructor(connection: NatsConnection, consumer: ConsumerInfo, listener: PullListener) {
    const { max_batch: batch, max_bytes: bytes, max_expires: expires } = consumer.config;
    const largest = (connection.info?.max_payload ?? 0) + SUBJECT_BYTES;
    this.#limits = {
      batch: batch || Infinity,
      max_bytes: Math.min(Math.max(PULL_BYTES, largest), bytes || Infinity),
      expires: Math.min(nanos(PULL_EXPIRY), expires || Infinity),
    };
    this.#connection = connection;
    this.#consumer = `${consumer.stream_name}.${consumer.name}`;
    this.#subscription = connection.subscribe(createInbox(), {
      callback: (error, message) => (error ? undefined : this.#receive(message, listener)),
    });
  }

  get isPulling(): boolean {
    return this.#awaited > 0;
  }

  pull(count: number): void {
    if (this.#connection.isClosed()) return;
    this.#served = false;
    this.#awaited = Math.min(count, this.#limits.batch);
    const request = JSON.stringify({ ...this.#limits, batch: this.#awaited });
    const reply = this.#subscription.getSubject();
    this.#connection.publish(`$JS.API.CONSUMER.MSG.NEXT.${this.#consumer}`, request, { reply });
  }

  /** Withdraws the request, and resolves when what was already on its way has come, or at the time-out. */
  async stop(timeout: number): Promise<void> {
    let cancel: (() => void) | undefined;
    const late = new Promise<void>((resolve) => (cancel = afterGrace(resolve, timeout)));
    await Promise.race([this.#withdraw(timeout).catch(() => {}), this.#connection.closed(), late]);
    cancel?.();
  }

  /**
   * The server forgets a withdrawn request when it is asked about the consumer. Until then, version 2.9 would
   * offer it a message that has had a nak, and then hold that message back for a whole ack wait.
   */
  async #withdraw(timeout: number): Promise<void> {
    await this.#subscription.drain();
    await this.#connection.request(`$JS.API.CONSUMER.INFO.${this.#consumer}`, "", { timeout });
  }

  /** A stored message's headers are never read: the client throws on some that other publishers can write. */
  #receive(message: Msg, listener: PullListener): void {
    if (message.reply?.startsWith("$JS.ACK.")) {
      this.#awaited--;
      this.#served = true;
      return listener.message(message);
    }
    const status = message.headers?.status ?? "";
    // From 2.10 on, this follows the last message of a request, when the next request may be under way.
    if (COMPLETED.test(status)) return;
    // A message that does not fit an empty request would not fit the next either.
    if (!ORDINARY_END.test(status) && !(this.#served && FULL.test(status)))
      return listener.broken(new Error(`the server ended a pull with "${status}"${adviceOn(status)}`));
    this.#awaited = 0;
    listener.expired();
  }
}

function adviceOn(status: string): string {
  const [, advice] = ADVICE.find(([pattern]) => pattern.test(status)) ?? [];
  return advice ? `; ${advice}` : "";
}
