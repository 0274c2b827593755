// When to read. `dgram` watches the socket and brings the first datagram, and the rest are read in
// batches. Either `dgram` is watching, or exactly one later pass is due.
import type { Socket } from "node:dgram";
import { afterGrace, causeOf } from "@gopipes/core/author";
import { BATCH_SIZE, BatchReader } from "./batch-reader.js";
import { type Handle, handleOf } from "./handle.js";
import { type Libc, loadLibc, systemError } from "./libc.js";
import { Naps } from "./naps.js";
import type { Packet } from "./packet.js";
import { type Destination, Receiver } from "./receiver.js";
import type { Settings } from "./settings.js";

/** The volume of about a thousand small datagrams, after which the event loop and the chain have their turn. */
const MOST_IN_A_PASS = 2 ** 19;
/** Beyond this it is a flood. Reading ahead would only keep the queue long, which costs the collector dearly. */
const LONGEST_BURST = 65_536;
/**
 * Long naps fill batches by themselves. With those, it is no burst until this share of the kernel's buffer has been
 * read at a stretch, and the chain gets each batch at once. Otherwise any full batch is a burst.
 */
const BURST_SHARE = 1 / 8;
/** A smaller kernel buffer, as the kernel reports it, could fill while the chain works on that share. */
const AMPLE_BUFFER_SIZE = 8 * 2 ** 20;
const STALL_MS = 1;
/** Naps with no room, after which the reader counts as stalled, and the excess is dropped in the open. */
const STALLED = 50;
/** These mean that the call was wrong. Any other error is news from the network. */
const FAULTS: readonly unknown[] = ["EBADF", "EFAULT", "EINVAL", "ENOTSOCK"];

// Captured now: fake timers replace the globals later.
const { setImmediate: realSetImmediate } = globalThis;

export function receiverFor(
  socket: Socket,
  { receiver: wanted, gather }: Settings,
  destination: Destination,
): Receiver {
  if (wanted === "dgram") return new Receiver(socket, destination);
  const handle = handleOf(socket);
  const libc = handle ? loadLibc() : new Error("this runtime does not give a socket's descriptor");
  if (handle && !(libc instanceof Error)) return new BatchReceiver(socket, destination, libc, handle, gather);
  if (wanted === "auto") return new Receiver(socket, destination);
  throw new Error(`UDPPipe receiver cannot be "recvmmsg" here, as ${causeOf(libc)}. Use "auto" or "dgram"`);
}

/** The receiving half of a socket, on `recvmmsg`. */
class BatchReceiver extends Receiver {
  override readonly kind = "recvmmsg";
  readonly #handle: Handle;
  readonly #reader: BatchReader;
  readonly #naps: Naps;
  readonly #burstVolume: number;
  #draining = false;
  #cancelNap: (() => void) | undefined;
  #napsWithNoRoom = 0;
  /** Datagrams read since the kernel last had none left. */
  #streak = 0;
  #volumeBeforeStreak = 0;
  #lastSize = 1;
  #sentBefore = 0;

  constructor(socket: Socket, destination: Destination, libc: Libc, handle: Handle, gather: number) {
    super(socket, destination);
    this.#handle = handle;
    this.#reader = new BatchReader(libc, handle.fd);
    const bufferSize = socket.getRecvBufferSize();
    this.#naps = new Naps(gather, bufferSize);
    this.#burstVolume = gather > 1 && bufferSize >= AMPLE_BUFFER_SIZE ? bufferSize * BURST_SHARE : 0;
  }

  override drain(): Promise<void> {
    this.#draining = true;
    if (this.#cancelNap) this.#watch(true);
    this.#endNap();
    return super.drain();
  }

  override stop(): void {
    this.#endNap();
    super.stop();
    this.catchUp();
  }

  protected override afterMessage(): void {
    this.#pass(1);
  }

  protected override deliver(packets: readonly Packet[]): void {
    const last = packets.at(-1);
    if (!last) return;
    this.#naps.note(packets.length, last.receivedAt);
    this.#lastSize = last.size;
    super.deliver(packets);
  }

  /** `count` datagrams have just come by way of `dgram`. */
  #pass(count: number): void {
    const end = this.volume + MOST_IN_A_PASS;
    try {
      for (let emptied = false; !this.stopped;) {
        if (emptied) return this.#rest(count);
        if (this.volume >= end) return this.#yieldTurn();
        const room = this.destination.room(this.#lastSize);
        if (room > 0) this.#napsWithNoRoom = 0;
        // Reading only to drop would take the time that the chain needs to catch up.
        else if (this.#napsWithNoRoom++ < STALLED) return this.#nap(STALL_MS);
        const asked = Math.min(room || BATCH_SIZE, BATCH_SIZE);
        const packets = this.#read(asked);
        emptied = packets.length < asked;
        count += packets.length;
        this.#streak = emptied ? 0 : this.#streak + packets.length;
        if (!emptied && this.#isBurst) this.behind = true;
        this.deliver(packets);
        if (emptied) this.#volumeBeforeStreak = this.volume;
        if (emptied || this.#streak >= LONGEST_BURST) this.catchUp();
      }
    } catch (error) {
      this.stop();
      this.destination.fail(error);
    }
  }

  get #isBurst(): boolean {
    return this.volume - this.#volumeBeforeStreak >= this.#burstVolume && this.#streak < LONGEST_BURST;
  }

  #read(most: number): Packet[] {
    try {
      return this.#reader.read(most, this.destination.clock);
    } catch (error) {
      const { syscall, code } = error as NodeJS.ErrnoException;
      if (syscall !== "recvmmsg" || FAULTS.includes(code)) throw error;
      this.errors++;
      return [];
    }
  }

  /** A peer that waits for answers would send no more during a nap, and only be slowed by it. */
  #rest(count: number): void {
    const sends = this.destination.sends();
    if (sends !== this.#sentBefore) this.#naps.forget();
    this.#sentBefore = sends;
    const time = this.#draining ? 0 : this.#naps.after(count);
    if (time > 0) this.#nap(time);
    else this.#watch(true);
  }

  #nap(time: number): void {
    this.#watch(false);
    this.#cancelNap = afterGrace(() => {
      this.#cancelNap = undefined;
      this.#pass(0);
    }, time);
    this.catchUp();
  }

  #endNap(): void {
    this.#cancelNap?.();
    this.#cancelNap = undefined;
  }

  /** Not by `nextTurn`: the pass would then use up the time that the chain is given in that turn. */
  #yieldTurn(): void {
    this.#watch(false);
    realSetImmediate(() => this.#pass(0));
  }

  #watch(watching: boolean): void {
    if (watching === this.watching) return;
    this.watching = watching;
    const result = watching ? this.#handle.recvStart() : this.#handle.recvStop();
    if (result !== 0) throw systemError(watching ? "recvStart" : "recvStop", -result);
  }
}
