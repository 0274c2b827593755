// When to send. A packet goes at once, unless it is part of a burst. Those are copied and gathered, until
// the batch is full or the code that makes them has nothing more to do. No timer is involved.
//
// What `sendmmsg` cannot do is left to `node:dgram`, one packet at a time and in its turn: waiting for a
// lookup or for room in the kernel, connecting anew, and finding a zone.
import type { Socket } from "node:dgram";
import { constants } from "node:os";
import { isMainThread } from "node:worker_threads";
import type { DropReason } from "@gopipes/core";
import { causeOf, Fifo, onAbort } from "@gopipes/core/author";
import { BatchWriter } from "./batch-writer.js";
import { handleOf } from "./handle.js";
import { type Libc, loadLibc, systemError } from "./libc.js";
import type { Route } from "./router.js";
import { MOST_REFUSALS, type Origin, type Outgoing, Sender } from "./sender.js";
import type { Settings } from "./settings.js";

/** A burst is more than this many packets, each within this many milliseconds of the one before. */
const LEAST_BURST = 8;
const LONGEST_GAP = 0.1;
const { EAGAIN, ECONNREFUSED, ENOBUFS } = constants.errno;

// Captured now: fake timers replace them later. A gap is a matter of CPU time, whatever the pipe's clock says.
const realNow = performance.now.bind(performance);
const nextTick = process.nextTick.bind(process);

/** A program may exit as soon as its last `send` has resolved, so these senders are flushed then. */
const gathering = new Set<BatchSender>();
let exit: "unwatched" | "watched" | "begun" = "unwatched";

export function senderFor(socket: Socket, settings: Settings, origin: Origin): Sender {
  if (settings.sender === "dgram") return new Sender(socket, settings, origin);
  const handle = handleOf(socket);
  const libc = handle ? loadLibc() : new Error("this runtime does not give a socket's descriptor");
  const obstacle = libc instanceof Error ? libc : libc.sendRefusal;
  if (handle && !(libc instanceof Error) && !obstacle)
    return new BatchSender(socket, settings, origin, libc, handle.fd);
  if (settings.sender === "auto") return new Sender(socket, settings, origin);
  throw new Error(`UDPPipe sender cannot be "sendmmsg" here, as ${causeOf(obstacle)}. Use "auto" or "dgram"`);
}

function watchExit(): void {
  if (exit !== "unwatched") return;
  exit = "watched";
  process.once("exit", () => {
    exit = "begun";
    for (const sender of gathering) sender.flush();
  });
}

/** The sending half of a socket, on `sendmmsg`. */
class BatchSender extends Sender {
  override readonly kind = "sendmmsg";
  readonly #newWriter: () => BatchWriter;
  readonly #bufferSize: number;
  /** A worker that is terminated has no chance to flush, so it gathers only if it has asked for `sendmmsg`. */
  readonly #mayGather: boolean;
  /** Many sockets never send. */
  #writer: BatchWriter | undefined;
  /** These two are in step with the writer's datagrams. */
  readonly #items = new Fifo<Outgoing>();
  readonly #routes = new Fifo<Route>();
  /** What to do with a packet that cannot join the batch, once that has gone. */
  #afterBatch: (() => void) | undefined;
  #flushIsDue = false;
  #burst = 0;
  #lastAt = -Infinity;

  constructor(socket: Socket, settings: Settings, origin: Origin, libc: Libc, fd: number) {
    super(socket, settings, origin);
    const family = socket.address().family === "IPv6" ? 6 : 4;
    this.#newWriter = () => new BatchWriter(libc, fd, family);
    this.#bufferSize = socket.getSendBufferSize();
    this.#mayGather = isMainThread || settings.sender === "sendmmsg";
    watchExit();
    // Their senders have been told that the packets were taken, and would have seen them go one by one.
    onAbort(origin.signal, () => {
      this.flush();
      this.#forget();
    });
  }

  /** Sends all that is gathered, or as much as the kernel has room for. */
  flush(): void {
    const writer = this.#writer;
    for (let refused = 0, cutShort = false; writer && this.#items.length > 0 && !this.busy;) {
      const offered = this.isClient ? writer.fitting(this.#bufferSize) : this.#items.length;
      const result = writer.write(offered);
      // A call that an error cuts short does not tell which. A client offers only what fits, so if the
      // datagram has no error of its own, that was news from the network, which is given only once.
      if (cutShort && (result > 0 || result === -ECONNREFUSED)) this.refusals++;
      cutShort = this.isClient && result > 0 && result < offered;
      if (result === -ECONNREFUSED && refused++ < MOST_REFUSALS) {
        this.refusals++;
        continue;
      }
      refused = 0;
      if (result > 0) this.#finish(writer, result);
      else this.#fail(writer, -result);
    }
    const next = this.#afterBatch;
    if (!next || this.busy) return;
    this.#afterBatch = undefined;
    next();
  }

  protected override send(item: Outgoing, data: Uint8Array, route: Route): void {
    const writer = (this.#writer ??= this.#newWriter());
    const { ip, to } = route;
    if (typeof ip !== "string" || !(this.isClient ? ip === this.connectedTo : writer.aim(ip))) {
      const copy = Buffer.from(data);
      return this.#inTurn(() => super.send(item, copy, route));
    }
    writer.add(data, to.port);
    this.#items.push(item);
    this.#routes.push(route);
    if (!this.#mayGather) return this.flush();

    const now = realNow();
    this.#burst = now - this.#lastAt > LONGEST_GAP ? 1 : this.#burst + 1;
    this.#lastAt = now;
    if (this.#burst > LEAST_BURST && !writer.isFull && exit !== "begun") return this.#flushSoon();
    this.flush();
    this.#lastAt = realNow();
  }

  protected override refuse(item: Outgoing, reason: DropReason, error: unknown): void {
    this.#inTurn(() => super.refuse(item, reason, error));
  }

  protected override resume(): void {
    if (this.origin.stopped()) this.#forget();
    else this.flush();
  }

  /** There is never a second such packet, as the pipe takes none while it is `busy`. */
  #inTurn(action: () => void): void {
    this.#afterBatch = action;
    this.flush();
  }

  /** A tick that is asked for by a promise's callback comes after all others of those, so an `await` ends no batch. */
  #flushSoon(): void {
    if (this.#flushIsDue) return;
    this.#flushIsDue = true;
    gathering.add(this);
    nextTick(() => {
      this.#flushIsDue = false;
      gathering.delete(this);
      this.origin.act(() => this.flush());
    });
  }

  #finish(writer: BatchWriter, count: number): void {
    writer.remove(count);
    // All leave the queue first: an ack runs users' code, which may exit and so flush again.
    const items: Outgoing[] = [];
    for (let i = 0; i < count; i++) {
      items.push(this.#items.shift());
      this.#routes.shift();
    }
    for (const item of items) item.finish();
  }

  /** The kernel has not taken the oldest datagram. */
  #fail(writer: BatchWriter, errno: number): void {
    const [item, route, data] = [this.#items.shift(), this.#routes.shift(), writer.oldest];
    const mustWait = errno === EAGAIN || errno === ENOBUFS;
    if (mustWait) super.send(item, Buffer.from(data), route);
    writer.remove(1);
    if (mustWait) return;
    this.dropUnsent(item, route, sendError(errno, this.isClient ? undefined : route));
    if (this.origin.stopped()) this.#forget();
  }

  /** The pipe has stopped, and drops the items itself. */
  #forget(): void {
    this.#writer?.remove(this.#items.length);
    while (this.#items.length > 0) {
      this.#items.shift();
      this.#routes.shift();
    }
    this.#afterBatch = undefined;
  }
}

/** As `node:dgram` gives it. */
function sendError(errno: number, route: Route | undefined): Error {
  const error = Object.assign(systemError("send", errno), { errno: -errno });
  if (!route) return error;
  const [address, { port }] = [route.ip as string, route.to];
  return Object.assign(error, { message: `${error.message} ${address}:${port}`, address, port });
}
