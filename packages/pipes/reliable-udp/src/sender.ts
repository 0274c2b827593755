import { Channel, type ReceiveChannel } from "@gopipes/channel";
import { ConverterPipe } from "@gopipes/converter";
import { type Dataer, type Item, type Pipeline, type PipeOptions, SinkPipe, SKIP } from "@gopipes/core";
import type { Stats, WaitingOn } from "@gopipes/core";
import {
  causeOf,
  checkDuration,
  checkInteger,
  checkObject,
  checkPipeline,
  type OwnOptionNames,
  refuse,
} from "@gopipes/core/author";
import { RetryPipe } from "@gopipes/retry";
import {
  type Address,
  KeyablePacket,
  type Packet,
  type UDPOptions,
  UDPPipe,
  type UDPStats,
} from "@gopipes/udp";
import { type Flight, Recovery } from "./recovery.js";
import { RunningTime } from "./running-time.js";
import { datagramOf, firstSerial, MAX_PAYLOAD_SIZE, SERIAL_SIZE } from "./wire.js";

export interface ReliableSenderOptions<T> extends PipeOptions<T>, Pick<UDPOptions, "sender"> {
  /** The receiver. Acks from anywhere else are ignored. */
  readonly connect: string | Address;
  /** How many items may await their ack before the input is held back. The default is 1,024. */
  readonly window?: number | undefined;
  /** The same, in bytes. The default is 1 MiB. */
  readonly windowBytes?: number | undefined;
  /**
   * The longest wait, in milliseconds, between two sends of an item, unless the round trip is longer. The
   * default is 1,000.
   */
  readonly maxRetryTime?: number | undefined;
  /** How long an item waits, with no ack for any item, before it is dropped as `expired`. The default is 60,000. */
  readonly expireTime?: number | undefined;
}

/** `processed` is the items that were acked, and `held` those that await their ack. */
export interface ReliableSenderStats extends Stats, Pick<UDPStats, "sender"> {
  /** Datagrams that were sent again. */
  readonly resent: number;
  /** The smoothed time from a send to its ack; `undefined` until there has been one. */
  readonly roundTrip: number | undefined;
}

interface Outgoing<T> extends Flight, Dataer {
  readonly item: Item<T, never>;
}

/**
 * A sink that sends each item's `data` to a `ReliableReceiver` until it is acked, and only then acks the item.
 *
 * @example
 * const lines = GeneratorPipe.from([{ data: Buffer.from("hello") }]);
 * const sender = await ReliableSender.newWithPipeline(lines, { connect: "127.0.0.1:5514" });
 * await sender.done;
 */
export class ReliableSender<T extends Dataer = Dataer> extends SinkPipe<T> {
  protected static readonly pipeName = "ReliableSender";
  protected static readonly pipeOptions: OwnOptionNames<ReliableSenderOptions<never>> = {
    connect: true,
    sender: true,
    window: true,
    windowBytes: true,
    maxRetryTime: true,
    expireTime: true,
  };

  static async new<T extends Dataer = Dataer>(options: ReliableSenderOptions<T>): Promise<ReliableSender<T>> {
    return new ReliableSender<T>(options).#connect((sender) => sender.open());
  }

  static async newWithChannel<T extends Dataer>(
    channel: ReceiveChannel<T>,
    options: ReliableSenderOptions<NoInfer<T>>,
  ): Promise<ReliableSender<T>> {
    return new ReliableSender<T>(options).#connect((sender) => sender.borrow(channel));
  }

  static async newWithPipeline<T extends Dataer>(
    prev: Pipeline<T>,
    options: ReliableSenderOptions<NoInfer<T>>,
  ): Promise<ReliableSender<T>> {
    const created = new ReliableSender<T>(options);
    checkPipeline("ReliableSender", prev);
    return created.#connect((sender) => sender.follow(prev));
  }

  readonly #peer: string | Address;
  readonly #sender: UDPOptions["sender"];
  readonly #window: number;
  readonly #windowBytes: number;
  readonly #recovery: Recovery;
  readonly #time: RunningTime;
  readonly #pending = new Map<bigint, Outgoing<T>>();
  /** The window bounds it. */
  readonly #fresh = new Channel<Outgoing<T>>(Infinity);
  // Set by `#connect`, before anyone has the pipe.
  #retry!: RetryPipe<Outgoing<T>, bigint>;
  #udp!: UDPPipe;
  /** Kept here, since the socket's `stats()` reads a table of the kernel's. */
  #senderKind: UDPStats["sender"];
  #serial = firstSerial();
  #bytes = 0;
  /** Why the system last refused a send, if no ack has come since. */
  #sendError: unknown;

  private constructor(options: ReliableSenderOptions<T>) {
    super(options);
    const {
      connect,
      window = 1_024,
      windowBytes = 2 ** 20,
      maxRetryTime = 1_000,
      expireTime = 60_000,
    } = checkObject("ReliableSender options", options);
    this.#peer = connect ?? refuse("ReliableSender connect", "the receiver's address", connect);
    this.#sender = options.sender;
    this.#window = checkInteger("ReliableSender window", window, { min: 1 });
    this.#windowBytes = checkInteger("ReliableSender windowBytes", windowBytes, { min: 1, infinite: true });
    this.#recovery = new Recovery({
      maxRetryTime: checkDuration("ReliableSender maxRetryTime", maxRetryTime),
      expireTime: checkDuration("ReliableSender expireTime", expireTime, { infinite: true }),
    });
    this.#time = new RunningTime(this.clock, maxRetryTime);
  }

  override stats(): ReliableSenderStats {
    const { resent, roundTrip } = this.#recovery;
    return { ...super.stats(), resent, roundTrip: roundTrip.smoothed, sender: this.#senderKind };
  }

  protected override hasRoom(): boolean {
    return this.held < this.#window && this.#bytes < this.#windowBytes && this.#recovery.takesMore;
  }

  protected onItem(item: Item<T, never>): void {
    const { data: payload } = checkObject("A packet", item.value);
    if (!(payload instanceof Uint8Array)) refuse("A packet's data", "a Uint8Array or a Buffer", payload);
    if (payload.length > MAX_PAYLOAD_SIZE) {
      const fault = `a reliable datagram holds at most ${MAX_PAYLOAD_SIZE} bytes, got ${payload.length}`;
      return item.drop("too-large", new RangeError(fault));
    }
    const serial = this.#serial++;
    const data = datagramOf(serial, payload);
    const outgoing = { serial, data, item, created: this.#time.now(), sends: 0, lastSent: 0 };
    this.#pending.set(serial, outgoing);
    this.#bytes += data.length;
    this.#fresh.trySend(outgoing);
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.held > 0 ? "acks" : undefined;
  }

  protected override onRelease(): Promise<unknown> {
    this.#pending.clear();
    this.#fresh.cancel();
    return this.#udp.abort();
  }

  /** Retry offers each datagram until it is acked, and `#due` lets through those that should go. */
  async #connect(start: (sender: this) => this): Promise<this> {
    const { clock } = this;
    this.#retry = RetryPipe.newWithChannel(this.#fresh, {
      clock,
      key: ({ serial }) => serial,
      backoff: (looks, outgoing) => this.#recovery.wait(outgoing, looks, this.#time.now(), Math.random()),
      expireTime: Infinity,
      maxPending: Infinity,
    });
    const due = ConverterPipe.newWithPipeline(this.#retry, (outgoing) => this.#due(outgoing), { clock });
    try {
      this.#udp = await UDPPipe.newWithPipeline(due, {
        connect: this.#peer,
        sender: this.#sender,
        clock,
        // A send that fails is one more loss, and the network may be back for the next.
        onDrop: (_, reason, error) => {
          if (reason === "error") this.#sendError = error;
        },
      });
      this.#senderKind = this.#udp.stats().sender;
      this.#udp.done.catch((error: unknown) => this.fail(error));
      start(this);
    } catch (error) {
      await (this.#udp ?? due).abort();
      throw error;
    }
    this.listen(this.#udp.outChan, (packet) => this.#onAck(packet));
    return this;
  }

  #due(outgoing: Outgoing<T>): Outgoing<T> | typeof SKIP {
    if (!this.#pending.has(outgoing.serial)) return SKIP;
    const now = this.#time.now();
    if (!this.#recovery.hasExpired(outgoing, now))
      return this.#recovery.trySend(outgoing, now) ? outgoing : SKIP;
    const waited = `no ack came in ${Math.round(now - outgoing.created)} ms`;
    const cause = this.#sendError === undefined ? "" : `; ${causeOf(this.#sendError)}`;
    this.#remove(outgoing).drop("expired", new Error(waited + cause));
    return SKIP;
  }

  #onAck(packet: Packet): void {
    const outgoing = packet.size === SERIAL_SIZE && this.#pending.get(new KeyablePacket(packet).key);
    if (!outgoing) return;
    this.#sendError = undefined;
    this.#recovery.acked(outgoing, this.#time.now());
    this.#remove(outgoing).finish();
  }

  #remove(outgoing: Outgoing<T>): Item<T, never> {
    const { serial, data, item } = outgoing;
    this.#recovery.forget(outgoing);
    this.#pending.delete(serial);
    this.#bytes -= data.length;
    this.#retry.ackIn.trySend(serial);
    return item;
  }
}
