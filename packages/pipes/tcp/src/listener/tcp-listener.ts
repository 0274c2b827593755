import { type Item, SourcePipe, type WaitingOn } from "@gopipes/core";
import { afterGrace, isThenable, nextTurn, type OwnOptionNames, printable, warn } from "@gopipes/core/author";
import type { Address } from "@gopipes/core/net";
import type { Backlog } from "./backlog.js";
import type { ConnectionError } from "./connection-error.js";
import { Connections } from "./connections.js";
import { secureServer } from "./handshake.js";
import { Refusal } from "./inflow.js";
import { type Frame, settingsOf, type TCPListenerOptions, type TCPListenerStats } from "./options.js";

/** Frames passed on in one step. */
const MOST_IN_A_STEP = 32;
/** Real milliseconds for which a pipe that was stopped goes on reading, to count what it leaves. */
const COUNTING_TIME = 200;

const nothing = (): void => {};

/**
 * A source of the frames that senders write to a TCP port, plain or with TLS. While its reader is slow, the senders
 * wait. `close()` passes on what the kernel has already received, and an abort counts that as `aborted`.
 *
 * @example
 * const listener = await TCPListener.new({ listen: "127.0.0.1:5514" });
 * for await (const { address, data } of listener) console.log(address.host, data.toString());
 */
export class TCPListener extends SourcePipe<Frame> {
  protected static readonly pipeName = "TCPListener";
  protected static readonly pipeOptions: OwnOptionNames<TCPListenerOptions> = {
    listen: true,
    tls: true,
    codec: true,
    maxConnections: true,
    idleTimeout: true,
    handshakeTimeout: true,
    queueBytes: true,
    unfinishedBytes: true,
    gather: true,
    onConnectionError: true,
  };

  /** Resolves once it listens. */
  static async new(options: TCPListenerOptions): Promise<TCPListener> {
    const listener = new TCPListener(options);
    listener.#address = await listener.#connections.listen();
    return listener.open();
  }

  readonly #connections: Connections;
  readonly #backlog: Backlog;
  readonly #onConnectionError: TCPListenerOptions["onConnectionError"];
  readonly #warned = new Set<string>();
  #address: Address;

  private constructor(options: TCPListenerOptions) {
    const settings = settingsOf(options);
    super(options);
    this.#address = settings.listen;
    this.#onConnectionError = options.onConnectionError;
    this.#connections = new Connections(
      settings,
      options.tls === undefined ? undefined : secureServer(options.tls),
      {
        clock: this.clock,
        wake: () => this.act(nothing),
        tell: (error) => this.act(() => this.#tell(error)),
      },
    );
    this.#backlog = this.#connections.backlog;
  }

  /** The local address, with the port that the system chose for port 0. */
  get address(): Address {
    return this.#address;
  }

  override stats(): TCPListenerStats {
    const { size, counts } = this.#connections;
    return {
      ...super.stats(),
      connections: size,
      connectionsAccepted: counts.accepted,
      connectionsRefused: counts.refused,
      connectionsCut: counts.cut,
      handshakesFailed: counts.handshake,
      bufferedBytes: this.#backlog.bytes,
    };
  }

  protected override step(): boolean {
    const backlog = this.#backlog;
    if (!backlog.hasRecord) {
      if (backlog.decode()) return true;
      if (this.#connections.isOver) this.end();
      return false;
    }
    let sent = 0;
    while (backlog.hasRecord && this.wanted) {
      const record = backlog.next();
      if (record instanceof Refusal) {
        this.#admit(record).drop(record.reason, record.error);
        return true;
      }
      this.produce(record);
      if (++sent === MOST_IN_A_STEP || this.shouldYield()) break;
    }
    return sent > 0;
  }

  protected override waitingOn(): WaitingOn | undefined {
    return this.#backlog.isEmpty ? undefined : "output";
  }

  protected override onClose(): void {
    this.#connections.drain();
  }

  protected override async onRelease(): Promise<void> {
    const connections = this.#connections;
    let isLate = false;
    const cancel = afterGrace(() => (isLate = true), COUNTING_TIME);
    connections.drain();
    // oxlint-disable-next-line no-unmodified-loop-condition -- the timer sets it
    for (; !connections.isOver && !isLate; await nextTurn()) this.#abandonBacklog();
    cancel();
    const closed = connections.close();
    this.#abandonBacklog();
    await closed;
  }

  /** A pipe that has been stopped drops what it admits as `aborted`. A turn at a time, few items exist at once. */
  #abandonBacklog(): void {
    const backlog = this.#backlog;
    do {
      while (backlog.hasRecord) this.#admit(backlog.next());
      this.act(nothing);
    } while (backlog.decode());
  }

  #admit(record: Frame | Refusal): Item<Frame, Frame> {
    return this.admit(record instanceof Refusal ? (record.error as unknown as Frame) : record);
  }

  #tell(error: ConnectionError): void {
    if (this.#onConnectionError) {
      const result = this.#onConnectionError(error);
      if (isThenable(result)) result.then(undefined, (failure: unknown) => this.fail(failure));
    } else if (!this.#warned.has(error.code)) {
      this.#warned.add(error.code);
      const advice = "More of the kind are counted in stats(); pass onConnectionError to see each one.";
      warn(`${printable(this.stats().name)}: ${error.message}. ${advice}`, "GOPIPES_CONNECTION");
    }
  }
}
