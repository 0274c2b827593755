import type { ReceiveChannel } from "@gopipes/channel";
import { type Item, type Pipeline, SinkPipe, type WaitingOn } from "@gopipes/core";
import {
  checkFunction,
  hasMethods,
  nextTurn,
  type OwnOptionNames,
  printable,
  refuse,
  warn,
} from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";
import type { Codec } from "@gopipes/io";
import { Connection } from "./connection.js";
import type { Fault } from "./faults.js";
import { type Frame, LINE, sizeOf } from "./frames.js";
import type { TCPClientOptions, TCPClientStatus } from "./options.js";
import { Outages } from "./outages.js";
import { Peer } from "./peer.js";

type Line = string | Uint8Array;
type WithCodec<T> = TCPClientOptions<T> & { readonly codec: Pick<Codec<T>, "encode"> };

interface Unsent<T> extends Frame {
  readonly item: Item<T, never>;
}

const MOST_ITEMS = 2048;
const MOST_BYTES = 256 * 1024;
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 2000;

/**
 * Writes each item to a TCP or TLS connection as one frame, and finishes it once the kernel has all of it.
 * It connects in the background, and again whenever it must. Meanwhile, it waits.
 *
 * @example
 * const lines = GeneratorPipe.from(["one", "two"]);
 * await TCPClient.newWithPipeline(lines, "logs.example.com:6514", { tls: true }).done;
 */
export class TCPClient<T = Line> extends SinkPipe<T> {
  protected static readonly pipeName = "TCPClient";
  protected static readonly pipeOptions: OwnOptionNames<TCPClientOptions<never>> = {
    codec: true,
    tls: true,
    connectTimeout: true,
    stallTimeout: true,
    onStatus: true,
  };

  static new<T>(address: string | Address, options: WithCodec<T>): TCPClient<T>;
  static new<T extends Line = Line>(address: string | Address, options?: TCPClientOptions<T>): TCPClient<T>;
  static new<T>(address: string | Address, options?: TCPClientOptions<T>): TCPClient<T> {
    return new TCPClient(address, options).open();
  }

  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    address: string | Address,
    options: WithCodec<NoInfer<T>>,
  ): TCPClient<T>;
  static newWithChannel<T extends Line>(
    channel: ReceiveChannel<T>,
    address: string | Address,
    options?: TCPClientOptions<NoInfer<T>>,
  ): TCPClient<T>;
  static newWithChannel<T>(
    channel: ReceiveChannel<T>,
    address: string | Address,
    options?: TCPClientOptions<T>,
  ): TCPClient<T> {
    return new TCPClient(address, options).borrow(channel);
  }

  static newWithPipeline<T>(
    prev: Pipeline<T>,
    address: string | Address,
    options: WithCodec<NoInfer<T>>,
  ): TCPClient<T>;
  static newWithPipeline<T extends Line>(
    prev: Pipeline<T>,
    address: string | Address,
    options?: TCPClientOptions<NoInfer<T>>,
  ): TCPClient<T>;
  static newWithPipeline<T>(
    prev: Pipeline<T>,
    address: string | Address,
    options?: TCPClientOptions<T>,
  ): TCPClient<T> {
    return new TCPClient(address, options).follow(prev);
  }

  readonly #peer: Peer;
  readonly #codec: Pick<Codec<T>, "encode">;
  readonly #outages: Outages;
  /** Oldest first. A frame stays until the kernel has all of it, so a new connection begins with a whole one. */
  readonly #unsent: Unsent<T>[] = [];
  readonly #redial = this.alarm(() => this.#dial());
  #bytes = 0;
  #connection: Connection | undefined;
  #pause = FIRST_PAUSE;
  #flushIsDue = false;

  private constructor(address: string | Address, options: TCPClientOptions<T> = {}) {
    super(options, { isGathering: () => this.hasRoom() });
    const { codec = LINE, onStatus = (status): void => this.#warnOf(status) } = options;
    this.#peer = new Peer(address, options);
    if (!hasMethods(codec, "encode")) refuse("TCPClient codec", "a Codec, such as jsonLines()", codec);
    this.#codec = codec;
    this.#outages = new Outages(checkFunction("TCPClient onStatus", onStatus));
  }

  /** Not at once, so that a pipe whose signal has already aborted makes no connection. */
  protected override onStart(): void {
    void Promise.resolve().then(() => this.act(() => this.stopped || this.#dial()));
  }

  protected override hasRoom(): boolean {
    return this.#unsent.length < MOST_ITEMS && this.#bytes < MOST_BYTES;
  }

  protected onItem(item: Item<T, never>): void {
    const data = this.#codec.encode(item.value);
    const size = sizeOf(data);
    this.#unsent.push({ item, data, size });
    this.#bytes += size;
    this.#flushSoon();
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.held === 0) return undefined;
    return this.#connection?.isFree ? "work" : "server";
  }

  protected override async onRelease(): Promise<void> {
    this.#unsent.length = 0;
    const doubt = await this.#connection?.close(this.context.signal);
    if (doubt)
      warn(
        `${this.#name}: the server${this.#name.startsWith(this.#peer.url) ? "" : ` at ${this.#peer.url}`} ${doubt}`,
        "GOPIPES_TCP_UNREAD",
      );
  }

  get #name(): string {
    return printable(this.stats().name);
  }

  #dial(): void {
    const since = this.clock.now();
    const act = (change: () => void): void => this.act(() => this.stopped || change());
    this.#connection = new Connection(this.#peer, this.clock, {
      writable: (taken) => act(() => this.#finish(taken)),
      flowing: () => act(() => this.#outages.end()),
      stalled: (fault) => act(() => this.#outages.note(fault)),
      ended: (fault) => act(() => this.#onEnd(fault, this.clock.now() - since)),
    });
  }

  /** Only a connection that has lasted starts the pauses anew, as a peer may accept each and close it. */
  #onEnd(fault: Fault | undefined, lasted: number): void {
    this.#connection = undefined;
    if (lasted > LONGEST_PAUSE) this.#pause = FIRST_PAUSE;
    this.#redial.set(this.clock.now() + this.#pause * (1 - Math.random() / 2));
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE);
    if (fault) this.#outages.note(fault);
  }

  #finish(count: number): void {
    for (const { item, size } of this.#unsent.splice(0, count)) {
      this.#bytes -= size;
      item.finish();
    }
    this.#flushSoon();
  }

  /** A turn later, the items of this one share a write, and a close that has come meanwhile has been seen. */
  #flushSoon(): void {
    if (this.#flushIsDue || !this.#connection?.isFree) return;
    this.#flushIsDue = true;
    void nextTurn().then(() =>
      this.act(() => {
        this.#flushIsDue = false;
        if (!this.stopped && this.#unsent.length > 0 && this.#connection?.isFree)
          this.#connection.offer(this.#unsent);
      }),
    );
  }

  #warnOf(status: TCPClientStatus): void {
    if (!status.ready)
      warn(`${this.#name} is waiting for ${this.#peer.url}: ${status.cause.message}`, "GOPIPES_TCP_AWAY");
  }
}
