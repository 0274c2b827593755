import type { Socket } from "node:dgram";
import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, Pipe, type Pipeline, type WaitingOn } from "@gopipes/core";
import {
  checkChoice,
  checkInteger,
  checkPipeline,
  type OwnOptionNames,
  printable,
  warn,
} from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";
import { receiverFor } from "./batch-receiver.js";
import { senderFor } from "./batch-sender.js";
import { KernelDrops } from "./kernel-drops.js";
import { droppingBytes, type OutgoingPacket, type PacketChannel } from "./outgoing.js";
import type { Packet, Packetable } from "./packet.js";
import { PacketQueue } from "./packet-queue.js";
import type { Receiver } from "./receiver.js";
import type { Sender } from "./sender.js";
import { ConnType, type Endpoint, type Settings, settingsOf, type UDPOptions } from "./settings.js";
import { closeSocket, openSocket, sizeBuffer } from "./socket.js";
import type { UDPStats } from "./stats.js";

/** While datagrams come, the time between two looks at the kernel's count. */
const KERNEL_CHECK_TIME = 5_000;
/** Packets passed on between two looks at the input. */
const MOST_IN_A_STEP = 32;

/**
 * A UDP socket: what goes into `inChan` is sent, and what is received comes out of `outChan`.
 *
 * @example
 * const udp = await UDPPipe.new({ listen: "127.0.0.1:5514" });
 * for await (const packet of udp) await udp.inChan.send(packet); // an echo server
 */
export class UDPPipe extends Pipe<Packetable, Packet> {
  protected static readonly pipeName = "UDPPipe";
  protected static readonly pipeOptions: OwnOptionNames<UDPOptions> = {
    queue: true,
    queueBytes: true,
    recvBufferSize: true,
    receiver: true,
    gather: true,
    sender: true,
    reusePort: true,
    multicast: true,
    broadcast: true,
  };

  static async new(endpoint: Endpoint, options?: UDPOptions): Promise<UDPPipe> {
    return new UDPPipe(settingsOf(endpoint, options)).#bind((pipe) => pipe.open());
  }

  static async newWithChannel(
    channel: ReceiveChannel<OutgoingPacket>,
    endpoint: Endpoint,
    options?: UDPOptions,
  ): Promise<UDPPipe> {
    return new UDPPipe(settingsOf(endpoint, options)).#bind((pipe) => pipe.#borrow(channel));
  }

  /** On `close()`, this pipe receives until `prev` has ended, since `prev` may wait for answers. */
  static async newWithPipeline(
    prev: Pipeline<OutgoingPacket>,
    endpoint: Endpoint,
    options?: UDPOptions,
  ): Promise<UDPPipe> {
    const udp = new UDPPipe(settingsOf(endpoint, options));
    checkPipeline("UDPPipe", prev);
    udp.#awaitsInputEnd = true;
    return udp.#bind((pipe) => pipe.follow(prev as Pipeline<Packetable>));
  }

  /** Go's form. `outChanSize` is the capacity of `outChan`, which comes after the queue. */
  static async newWithParams(
    channel: ReceiveChannel<OutgoingPacket>,
    address: string | Address,
    type: ConnType,
    outChanSize: number,
    options?: UDPOptions,
  ): Promise<UDPPipe> {
    checkChoice("UDPPipe type", type, Object.values(ConnType));
    checkInteger("UDPPipe outChanSize", outChanSize, { min: 0 });
    const endpoint = type === ConnType.Server ? { listen: address } : { connect: address };
    return new UDPPipe(settingsOf(endpoint, options), outChanSize).#bind((pipe) => pipe.#borrow(channel));
  }

  readonly #settings: Settings;
  readonly #queue: PacketQueue;
  // Set by `#bind`, before anyone has the pipe.
  #socket!: Socket;
  #sender!: Sender;
  #receiver!: Receiver;
  #kernelDrops!: KernelDrops;
  #recvBufferSize = 0;
  #lastAddress: Address | undefined;
  #reception: "open" | "draining" | "over" = "open";
  #awaitsInputEnd = false;
  #kernelCheckedAt: number | undefined;
  #warned = false;

  private constructor(settings: Settings, outCapacity?: number) {
    super(droppingBytes(settings.options), {
      role: "duplex",
      outCapacity,
      isGathering: () => this.hasRoom(),
    });
    this.#settings = settings;
    this.#queue = new PacketQueue(settings);
  }

  override get inChan(): PacketChannel {
    return super.inChan;
  }

  /** The local address, with the port that the system chose for port 0. */
  get address(): Address {
    if (this.#lastAddress) return this.#lastAddress;
    const { address, port } = this.#socket.address();
    return { host: address, port };
  }

  override stats(): UDPStats {
    return {
      ...super.stats(),
      receiver: this.#receiver.kind,
      sender: this.#sender.kind,
      kernelDropped: this.#kernelDrops.count,
      recvBufferSize: this.#recvBufferSize,
      queueFill: this.#queue.fill,
      socketErrors: this.#receiver.errors + this.#sender.refusals,
    };
  }

  protected override hasRoom(): boolean {
    return !this.#sender.busy;
  }

  protected onItem(item: Item<Packetable, Packet>): void {
    this.#sender.take(item);
  }

  /** Reading is cheaper than what follows it, so a burst is moved out of the kernel's smaller queue first. */
  protected override step(): boolean {
    if (this.#receiver.behind && this.#queue.isShort) return false;
    let sent = 0;
    while (this.#emitNext()) if (++sent === MOST_IN_A_STEP || this.shouldYield()) break;
    return sent > 0;
  }

  #emitNext(): boolean {
    if (this.#queue.length === 0 || !this.wanted) return false;
    const item = this.#queue.shift();
    item.emit(item.value);
    if (this.#reception === "over" && this.#queue.length === 0) this.end();
    return true;
  }

  protected override waitingOn(): WaitingOn {
    if (this.#queue.length > 0) return "output";
    return this.#sender.busy ? "work" : "input";
  }

  protected override onInputEnd(): void {
    this.#awaitsInputEnd = false;
    if (this.closing) this.onClose();
  }

  protected override onClose(): void {
    if (this.#awaitsInputEnd || this.#reception !== "open") return;
    this.#reception = "draining";
    // What is left in the kernel is bounded already, and has no later chance.
    this.#queue.liftBounds();
    void this.#receiver.drain().then(() => {
      this.#reception = "over";
      if (this.#queue.length === 0) this.end();
    });
  }

  protected override onRelease(): Promise<void> {
    this.#receiver.stop();
    this.#kernelDrops.freeze();
    this.#warnOfKernelDrops();
    this.#lastAddress = this.address;
    this.#queue.clear();
    return closeSocket(this.#socket);
  }

  /** The base class only passes items on, and both `onItem` and `onDrop` are ready for the easier forms. */
  #borrow(channel: ReceiveChannel<OutgoingPacket>): this {
    return this.borrow(channel as ReceiveChannel<Packetable>);
  }

  async #bind(start: (pipe: this) => this): Promise<this> {
    const socket = (this.#socket = await openSocket(this.#settings));
    try {
      this.#sender = senderFor(socket, this.#settings, {
        clock: this.clock,
        signal: this.context.signal,
        act: (change) => this.act(change),
        stopped: () => this.stopped,
      });
      this.#recvBufferSize = sizeBuffer(socket, this.#settings.recvBufferSize, super.stats().name);
      this.#kernelDrops = new KernelDrops(socket);
      this.#receiver = receiverFor(socket, this.#settings, {
        clock: this.clock,
        take: (packets) => this.act(() => this.#enqueue(packets)),
        room: (size) => this.#queue.room(size),
        sends: () => this.#sender.sends,
        fail: (error) => this.fail(error),
      });
      return start(this);
    } catch (error) {
      await closeSocket(socket);
      throw error;
    }
  }

  #enqueue(packets: readonly Packet[]): void {
    for (const packet of packets) {
      if (this.#queue.length === 0 && this.wanted && !this.#receiver.behind && !this.shouldYield()) {
        this.admit(packet).emit(packet);
        continue;
      }
      // Nothing is dropped while a receiver waits.
      while (!this.#queue.fits(packet.size) && this.#emitNext());
      this.#queue.add(this.admit(packet));
    }
    const time = packets[0]?.receivedAt;
    if (time === undefined || Math.abs(time - (this.#kernelCheckedAt ??= time)) < KERNEL_CHECK_TIME) return;
    this.#kernelCheckedAt = time;
    this.#warnOfKernelDrops();
  }

  /** One warning of overload is enough, and a caller with an `onDrop` wants none. */
  #warnOfKernelDrops(): void {
    if (this.#warned || this.#settings.options.onDrop) return;
    const { name, droppedBy, kernelDropped } = this.stats();
    this.#warned = Boolean(droppedBy.overflow || kernelDropped);
    if (droppedBy.overflow || !kernelDropped) return;
    warn(
      `The kernel dropped ${kernelDropped} datagrams that ${printable(name)} had not read yet. ` +
        "Further drops are counted in stats().kernelDropped; a larger recvBufferSize takes longer bursts.",
      "GOPIPES_DROP",
    );
  }
}
