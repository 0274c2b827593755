import { type Outcome, type PipeOptions, SourcePipe, type WaitingOn } from "@gopipes/core";
import { checkInteger, Fifo, nextTurn, type OwnOptionNames, warn } from "@gopipes/core/author";
import type { ConsumerInfo } from "@nats-io/jetstream";
import { millis, type Msg, type NatsConnection } from "@nats-io/transport-node";
import { Link } from "./link.js";
import { checkGroup, checkSubject } from "./names.js";
import { consumerFor } from "./provision.js";
import { PULL_BYTES, PULL_EXPIRY, Puller } from "./puller.js";
import type { JetStreamMessage, JetStreamOptions } from "./types.js";
import { type Claim, Unsettled } from "./unsettled.js";

export interface JetStreamSourceOptions extends PipeOptions<JetStreamMessage>, JetStreamOptions {
  /** Sources in one group share the messages, and each group gets them all. The default is `"gopipes"`. */
  readonly group?: string | undefined;
  /** The most messages that are fetched before the chain asks for them. The default is 1,024. */
  readonly prefetch?: number | undefined;
  /**
   * For a new group: milliseconds after a member falls silent at which its messages go to another. The
   * default is 30,000.
   */
  readonly ackWait?: number | undefined;
}

const PREFETCH = 1024;
const ACK_WAIT = 30_000;
const ACK_WAIT_BOUNDS = { min: 100, max: 86_400_000 };
/** A message is extended at its second round, so when at most half of its ack wait has gone. */
const ROUNDS_PER_ACK_WAIT = 4;
const LONGEST_SILENCE = 2 * PULL_EXPIRY;
const FLUSH_TIMEOUT = 2000;

/**
 * Reads a JetStream subject as one member of a group. A message that is not acked is delivered again.
 *
 * @example
 * const messages = JetStreamSource.new("nats://127.0.0.1:4222", "logs.web", { group: "archive" });
 * for await (const { data } of messages) console.log(data.toString());
 */
export class JetStreamSource extends SourcePipe<JetStreamMessage> {
  protected static readonly pipeName = "JetStreamSource";
  protected static readonly pipeOptions: OwnOptionNames<JetStreamSourceOptions> = {
    env: true,
    onStatus: true,
    group: true,
    prefetch: true,
    ackWait: true,
  };

  static new(url: string, subject: string, options?: JetStreamSourceOptions): JetStreamSource {
    return new JetStreamSource(url, subject, options).open();
  }

  readonly #link: Link;
  readonly #prefetch: number;
  readonly #unsettled = new Unsettled();
  /** Not yet items: on `close()` they go back to the group, and need not pass a slow chain first. */
  readonly #fetched = new Fifo<Claim>();
  readonly #extender = this.alarm(() => this.#extend(), { background: true });
  readonly #watchdog = this.alarm(() => this.#checkForSilence(), { background: true });
  #fetchedBytes = 0;
  #puller: Puller | undefined;
  #pullerStopped: Promise<void> | undefined;
  #ackWait = ACK_WAIT;
  #heard = false;

  private constructor(url: string, subject: string, options: JetStreamSourceOptions = {}) {
    super(options, { grace: 5000 });
    const { group = "gopipes", prefetch = PREFETCH, ackWait = ACK_WAIT } = options;
    const wanted = {
      subject: checkSubject("JetStreamSource subject", subject, { wildcards: true }),
      name: checkGroup("JetStreamSource group", group),
      ackWait: checkInteger("JetStreamSource ackWait", ackWait, ACK_WAIT_BOUNDS),
    };
    this.#prefetch = checkInteger("JetStreamSource prefetch", prefetch, { min: 1 });
    this.#link = new Link("JetStreamSource", url, options, {
      clock: this.clock,
      connected: async (connection) =>
        this.#join(connection, await consumerFor(connection, wanted, (risk) => this.#link.warnOnce(risk))),
      disconnected: () => (this.#puller = undefined),
      failed: (error) => this.fail(error),
    });
  }

  protected override onStart(): void {
    this.#link.start();
  }

  protected override step(): boolean {
    if (this.closing || !this.wanted || this.#fetched.length === 0) return false;
    const claim = this.#fetched.shift();
    this.#fetchedBytes -= claim.message.data.length;
    this.#refill();
    const item = this.admit(claim.message);
    item.onSettled((outcome) => this.#settle(claim, outcome));
    item.emit(claim.message);
    return true;
  }

  protected override onClose(): void {
    this.#pullerStopped = this.#puller?.stop(FLUSH_TIMEOUT);
    this.end();
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#puller || this.#fetched.length > 0 ? undefined : "server";
  }

  protected override async onRelease(): Promise<void> {
    await (this.#pullerStopped ?? this.#puller?.stop(FLUSH_TIMEOUT));
    if (!(await this.#unsettled.flush(FLUSH_TIMEOUT))) {
      warn(
        "JetStreamSource ended while its server was away; messages whose acks were lost will be delivered again",
        "GOPIPES_NATS_AWAY",
      );
    }
    await this.#link.stop();
  }

  /** A nak often means that the chain is ending. Then it waits until this member has stopped pulling. */
  #settle(claim: Claim, outcome: Outcome): void {
    if (outcome !== "nak") return this.#unsettled.settle(claim, outcome);
    void nextTurn().then(() => {
      if (!this.closing && !this.stopped) this.#unsettled.settle(claim, outcome);
    });
  }

  async #join(connection: NatsConnection, consumer: ConsumerInfo): Promise<void> {
    await this.#unsettled.resume(connection, consumer.stream_name);
    this.#ackWait = consumer.config.ack_wait ? millis(consumer.config.ack_wait) : ACK_WAIT;
    this.#puller = new Puller(connection, consumer, {
      message: (message) => this.#receive(message),
      expired: () => this.#onNews(),
      broken: (cause) => this.#link.hangUp(cause),
    });
    this.act(() => {
      this.#watchdog.set(Infinity);
      this.#extend();
      this.#refill();
    });
  }

  #receive(message: Msg): void {
    const claim = this.#unsettled.claim(message);
    if (claim) {
      this.#fetched.push(claim);
      this.#fetchedBytes += claim.message.data.length;
    }
    this.#onNews();
  }

  #onNews(): void {
    this.#heard = true;
    this.#link.reportFlow();
    this.act(this.#refill);
  }

  readonly #refill = (): void => {
    const puller = this.#puller;
    if (!puller || puller.isPulling || this.closing || this.stopped) return;
    if (this.#fetched.length > this.#prefetch / 2 || this.#fetchedBytes > PULL_BYTES) return;

    puller.pull(this.#prefetch - this.#fetched.length);
    this.#watch();
  };

  #watch(): void {
    this.#heard = false;
    this.#watchdog.set(this.clock.now() + LONGEST_SILENCE);
  }

  #checkForSilence(): void {
    if (!this.#puller?.isPulling || this.closing) return;
    if (this.#heard) this.#watch();
    else this.#link.hangUp(new Error("the server does not answer"));
  }

  #extend(): void {
    this.#unsettled.extend();
    this.#extender.set(this.clock.now() + this.#ackWait / ROUNDS_PER_ACK_WAIT);
  }
}
