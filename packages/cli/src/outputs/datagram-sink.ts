// A UDPPipe as an output. By itself it has to be opened first, drops what it cannot send, and counts replies as items.
import {
  type Item,
  type Pipeline,
  type PipeOptions,
  sendAndConfirm,
  SinkPipe,
  type WaitingOn,
} from "@gopipes/core";
import { afterGrace, causeOf, nextTurn, type OwnOptionNames } from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";
import { type UDPOptions, UDPPipe } from "@gopipes/udp";
import type { Message } from "./formats.js";

export interface DatagramOptions extends PipeOptions<Message>, Pick<UDPOptions, "multicast"> {
  /** Hears once of each time that nothing can be sent, and once of its end. */
  readonly onStatus: (status: { ready: boolean; cause?: Error }) => void;
  /** Hears that datagrams were refused, and again only after a minute with no refusal. */
  readonly onRefused: () => void;
}

type Unsent = Item<Message, never>;

const MOST_ITEMS = 256;
const MOST_BYTES = 2 ** 20;
const PAUSE = 1000;
const REFUSAL_CHECK = 500;
const QUIET_AFTER_REFUSAL = 60_000;

/** Finishes each message once the kernel has its datagram. While the host has no address or no route, it waits. */
export class DatagramSink extends SinkPipe<Message> {
  protected static readonly pipeName = "DatagramSink";
  protected static readonly pipeOptions: OwnOptionNames<DatagramOptions> = {
    multicast: true,
    onStatus: true,
    onRefused: true,
  };

  static newWithPipeline(prev: Pipeline<Message>, address: Address, options: DatagramOptions): DatagramSink {
    return new DatagramSink(address, options).follow(prev);
  }

  readonly #address: Address;
  readonly #options: DatagramOptions;
  readonly #pause = this.alarm(() => this.#proceed());
  readonly #refusalCheck = this.alarm(() => this.#checkRefusals(), { background: true });
  #udp: UDPPipe | undefined;
  #opening = Promise.resolve();
  #unsent: Unsent[] = [];
  #bytes = 0;
  #busy = false;
  #away = false;
  /** Of the last datagrams that were tried. */
  #noneWent = false;
  #refusals = 0;
  #refusedAt = -Infinity;

  private constructor(address: Address, options: DatagramOptions) {
    super(options);
    this.#address = address;
    this.#options = options;
  }

  /** It does not wait for an event, so that a wrong name is told at the start. */
  protected override onStart(): void {
    void nextTurn().then(() => this.act(() => this.stopped || this.#proceed()));
  }

  protected override hasRoom(): boolean {
    return this.held < MOST_ITEMS && this.#bytes < MOST_BYTES;
  }

  protected onItem(item: Unsent): void {
    this.#bytes += item.value.length;
    this.#unsent.push(item);
    this.#proceed();
  }

  protected override waitingOn(): WaitingOn | undefined {
    if (this.held === 0) return undefined;
    return this.#away || !this.#udp ? "the network" : "work";
  }

  protected override async onRelease(): Promise<void> {
    this.#unsent = [];
    // A name server that does not answer is not waited for.
    await new Promise<void>((resolve) => void this.#opening.then(afterGrace(resolve)).then(resolve));
    await this.#udp?.abort();
    this.#checkRefusals();
  }

  #proceed(): void {
    if (this.#busy || this.#pause.time !== Infinity) return;
    if (!this.#udp) this.#opening = this.#open();
    else if (this.#unsent.length > 0) void this.#send(this.#udp, this.#unsent.splice(0));
  }

  async #open(): Promise<void> {
    this.#busy = true;
    const { multicast } = this.#options;
    // Nobody reads the replies, so all but the first overflow.
    const options = { multicast, clock: this.clock, queue: 1, recvBufferSize: 4096, onDrop() {} };
    const opened = await UDPPipe.new({ connect: this.#address }, options).catch((error: Error) => error);
    if (opened instanceof UDPPipe) {
      opened.done.catch((error: unknown) => this.fail(error));
      this.#udp = opened;
      if (this.stopped) await opened.abort();
    }
    this.act(() => this.#goOn(opened instanceof UDPPipe ? undefined : opened));
  }

  async #send(udp: UDPPipe, items: readonly Unsent[]): Promise<void> {
    this.#busy = true;
    const results = await Promise.allSettled(
      items.map(({ value }) => sendAndConfirm(udp.inChan, { data: bytesOf(value) })),
    );
    this.act(() => this.stopped || this.#settle(items, results));
  }

  #settle(items: readonly Unsent[], results: readonly PromiseSettledResult<void>[]): void {
    const again: Unsent[] = [];
    let obstacle: Error | undefined;
    for (const [index, item] of items.entries()) {
      const { reason: error } = results[index] as { reason?: NodeJS.ErrnoException };
      if (error && !(error instanceof RangeError) && error.code !== "EMSGSIZE") {
        again.push(item);
        obstacle = error;
        continue;
      }
      this.#bytes -= item.value.length;
      if (error) item.drop("too-large", error);
      else item.finish();
    }
    this.#unsent.unshift(...again);
    if (this.#refusalCheck.time === Infinity) this.#refusalCheck.set(this.clock.now() + REFUSAL_CHECK);
    // One error can be the network's answer to an earlier datagram, which it gives only once.
    const noneWent = results.every(({ status }) => status === "rejected");
    const isBlocked = noneWent && this.#noneWent;
    this.#noneWent = noneWent;
    this.#goOn(isBlocked ? obstacle : undefined);
  }

  #goOn(obstacle: Error | undefined): void {
    this.#busy = false;
    if (this.stopped) return;
    if (obstacle) this.#pause.set(this.clock.now() + PAUSE);
    this.#proceed();
    if (this.#away === (obstacle !== undefined)) return;
    this.#away = !this.#away;
    const cause = obstacle && new Error(causeOf(obstacle).replace(/^Cannot .*? udp:\/\/\S+ /, ""));
    this.#options.onStatus(cause ? { ready: false, cause } : { ready: true });
  }

  #checkRefusals(): void {
    const refusals = this.#udp?.stats().socketErrors ?? 0;
    if (refusals === this.#refusals) return;
    if (this.clock.now() - this.#refusedAt > QUIET_AFTER_REFUSAL) this.#options.onRefused();
    this.#refusals = refusals;
    this.#refusedAt = this.clock.now();
  }
}

function bytesOf(message: Message): Uint8Array {
  return typeof message === "string" ? Buffer.from(message) : message;
}
