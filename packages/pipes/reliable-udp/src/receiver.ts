import { Channel } from "@gopipes/channel";
import { type Delivery, type DropReason, type Item, type PipeOptions, SourcePipe } from "@gopipes/core";
import type { Stats } from "@gopipes/core";
import { checkInteger, checkObject, Fifo, type OwnOptionNames, refuse } from "@gopipes/core/author";
import { OnlyOncePipe } from "@gopipes/only-once";
import {
  DEFAULT_QUEUE_BYTES,
  type Address,
  type Packet,
  type Packetable,
  type UDPOptions,
  UDPPipe,
  type UDPStats,
} from "@gopipes/udp";
import { AnswerPipe, type Numbered } from "./answer.js";
import { SERIAL_SIZE } from "./wire.js";

/** Acks that wait to be sent, beyond one for each place in the queue. Any more are lost, as on the network. */
const SPARE_ACKS = 32_768;

export interface ReliableReceiverOptions
  extends PipeOptions<Packet>, Pick<UDPOptions, "recvBufferSize" | "receiver" | "sender" | "reusePort"> {
  /** An address, or a port on all interfaces. */
  readonly listen: string | number | Address;
  /** How many datagrams may be unsettled, here or further down the chain. The default is 32,768. */
  readonly queue?: number | undefined;
  /** The same, in bytes. The default is 32 MiB. */
  readonly queueBytes?: number | undefined;
  /** How many datagrams it remembers. A repeat of an older one is delivered again. The default is 500,000. */
  readonly maxKeys?: number | undefined;
}

/** Repeats are `droppedBy.duplicate`, and datagrams too short for a serial number `droppedBy.error`. */
export interface ReliableReceiverStats
  extends Stats, Pick<UDPStats, "receiver" | "sender" | "kernelDropped" | "recvBufferSize"> {
  /** Datagrams that are remembered. */
  readonly keys: number;
  /** Datagrams that were forgotten because of `maxKeys`. */
  readonly evicted: number;
  /** Datagrams whose serial number reads as text: most likely from a sender that sends none. */
  readonly plain: number;
}

/**
 * A source of the packets that `ReliableSender`s send. Each is acked to its sender once the chain has acked it.
 *
 * @example
 * const receiver = await ReliableReceiver.new({ listen: "127.0.0.1:5514" });
 * for await (const packet of receiver) await store(packet.data); // acked when the body has finished
 */
export class ReliableReceiver extends SourcePipe<Packet> {
  protected static readonly pipeName = "ReliableReceiver";
  protected static readonly pipeOptions: OwnOptionNames<ReliableReceiverOptions> = {
    recvBufferSize: true,
    receiver: true,
    sender: true,
    reusePort: true,
    listen: true,
    queue: true,
    queueBytes: true,
    maxKeys: true,
  };

  static async new(options: ReliableReceiverOptions): Promise<ReliableReceiver> {
    return new ReliableReceiver(checkObject("ReliableReceiver options", options), { grace: 5000 }).#bind(
      options,
    );
  }

  readonly #queue = new Fifo<Item<Packet, Packet>>();
  // Set by `#bind`, before anyone has the pipe.
  #udp!: UDPPipe;
  #answer!: AnswerPipe;
  #once!: OnlyOncePipe<Numbered>;

  /** The local address, with the port that the system chose for port 0. */
  get address(): Address {
    return this.#udp.address;
  }

  override stats(): ReliableReceiverStats {
    const { receiver, sender, kernelDropped, recvBufferSize } = this.#udp.stats();
    const { keys, evicted } = this.#once.stats();
    return {
      ...super.stats(),
      receiver,
      sender,
      kernelDropped,
      recvBufferSize,
      keys,
      evicted,
      plain: this.#answer.plain,
    };
  }

  protected override step(): boolean {
    if (this.#queue.length === 0 || !this.wanted) return false;
    const item = this.#queue.shift();
    item.emit(item.value);
    return true;
  }

  protected override waitingOn(): string | undefined {
    return this.#queue.length > 0 ? "output" : undefined;
  }

  /** Even after an abort, the acks that are owed go out: each one spares a repeat. */
  protected override async onRelease(): Promise<void> {
    while (this.#queue.length > 0) this.#queue.shift();
    try {
      await this.#udp.close({ timeout: Infinity });
    } finally {
      await this.#once.abort();
    }
  }

  /** The inner chain is read at all times, so repeats are answered however slow the outer one is. */
  async #bind(options: ReliableReceiverOptions): Promise<this> {
    const { clock } = this;
    const { listen, queue = 32_768, queueBytes = DEFAULT_QUEUE_BYTES, maxKeys = 500_000 } = options;
    const { recvBufferSize, receiver, sender, reusePort } = options;
    if (listen === undefined) refuse("ReliableReceiver listen", "an address or a port", listen);
    checkInteger("ReliableReceiver queue", queue, { min: 1, infinite: true });
    checkInteger("ReliableReceiver queueBytes", queueBytes, { min: 1, infinite: true });
    checkInteger("ReliableReceiver maxKeys", maxKeys, { min: 1, infinite: true });

    const acks = new Channel<Packetable>(queue + SPARE_ACKS);
    this.#udp = await UDPPipe.newWithChannel(acks, {
      listen,
      recvBufferSize,
      receiver,
      sender,
      reusePort,
      clock,
      // Only what was received can overflow. An ack that fails is made up for when its repeat comes.
      onDrop: (packet, reason) => {
        if (reason === "overflow") this.#count(packet as Packet, reason);
      },
    });
    this.#answer = AnswerPipe.newWithPipeline(this.#udp, {
      acks,
      queue,
      queueBytes,
      clock,
      onDrop: (datagram, reason, error) => this.#count(datagram, reason, error),
    });
    this.#once = OnlyOncePipe.newWithPipeline(this.#answer, Infinity, {
      maxKeys,
      clock,
      onDrop: ({ datagram }, reason) => this.#count(datagram, reason),
    });
    this.#read().catch((error: unknown) => this.fail(error));
    return this.open();
  }

  async #read(): Promise<void> {
    for await (const delivery of this.#once.deliveries()) this.act(() => this.#take(delivery));
  }

  #take({ value, ack, nak }: Delivery<Numbered>): void {
    // Its sender still has it, for the next receiver.
    if (this.closing || this.stopped) return nak();
    const item = this.admit(payloadOf(value.datagram));
    item.onSettled((outcome) => (outcome === "nak" ? nak() : ack()));
    this.#queue.push(item);
  }

  /** Makes a drop in the inner chain this pipe's own. */
  #count(datagram: Packet, reason: DropReason, error?: unknown): void {
    this.act(() => this.stopped || this.admit(payloadOf(datagram)).drop(reason, error));
  }
}

/** A datagram that is too short to have a payload stays as it is. */
function payloadOf(datagram: Packet): Packet {
  const { address, data, size, receivedAt } = datagram;
  if (size < SERIAL_SIZE) return datagram;
  return { address, data: data.subarray(SERIAL_SIZE), size: size - SERIAL_SIZE, receivedAt };
}
