// What one connection has sent and has not yet been made into frames.
import type { DropReason } from "@gopipes/core";
import { causeOf, Fifo } from "@gopipes/core/author";
import { type Address, formatAddress } from "@gopipes/core/net";
import { DecodeError, type Decoder } from "@gopipes/io";
import type { Frame, Settings } from "./options.js";

/** The bytes of one turn. A frame that is kept may keep as many from being freed. */
const TURN = 8 * 1024;
/** The turn after a bad frame, from which they double. An error costs as much as many good frames. */
const SHORT_TURN = 256;
/** About what a chunk costs beyond its bytes, so that tiny ones are bounded too. */
const CHUNK_COST = 512;

/** Stands among the frames for one that is bad or torn. */
export class Refusal {
  constructor(
    readonly reason: DropReason,
    readonly error: DecodeError,
  ) {}
}

/** How a connection has ended, if its last frame may be torn. */
export interface Tear {
  readonly reason: DropReason;
  /** Follows "as". */
  readonly why: string;
}

/** The connection, as its bytes know it. */
export interface Sender {
  readonly address: Address;
  /** All that it has sent has had its turn. */
  caughtUp(): void;
  /** Closes it, since its unfinished frame takes too much memory. */
  evict(): void;
  /** Closes it, since its bytes can no longer be read. */
  codecFailed(): void;
}

export class Inflow {
  readonly sender: Sender;
  /** The cost of the bytes that wait for their turn. */
  queued = 0;
  ended = false;
  /** Whether its codec has thrown. */
  broken = false;
  readonly #codec: Settings["codec"];
  readonly #records: Fifo<Frame | Refusal>;
  #chunks: { bytes: Buffer; readonly receivedAt: number }[] = [];
  /** From the first byte until the end has had its turn. */
  #decoder: Decoder | undefined;
  #tear: Tear | undefined;
  /** Set while the decoder is asked what it has left of a torn stream. */
  #tearing: Tear | undefined;
  #receivedAt = 0;
  #count = 0;
  #turn = TURN;

  constructor(sender: Sender, codec: Settings["codec"], records: Fifo<Frame | Refusal>) {
    this.sender = sender;
    this.#codec = codec;
    this.#records = records;
  }

  /** The memory of its unfinished frame. */
  get unfinished(): number {
    return this.#decoder?.held ?? 0;
  }

  get needsTurn(): boolean {
    return this.#chunks.length > 0 || (this.ended && this.#decoder !== undefined);
  }

  add(bytes: Buffer, receivedAt: number): void {
    if (this.broken) return;
    this.#chunks.push({ bytes, receivedAt });
    this.queued += bytes.length + CHUNK_COST;
  }

  end(tear: Tear | undefined): void {
    this.ended = true;
    this.#tear = tear;
  }

  /** Adds a few records. A codec that throws costs this connection, and no other. */
  takeTurn(): void {
    try {
      if (this.#chunks.length > 0) this.#decodeSome();
      else this.#decodeEnd();
    } catch (error) {
      this.#refuse("error", `the codec failed: ${causeOf(error)}`, error);
      this.broken = true;
      this.#decoder = undefined;
      this.#chunks = [];
      this.queued = 0;
    }
  }

  #decodeSome(): void {
    this.#decoder ??= this.#codec.decoder({
      value: (value) => this.#take(value),
      refuse: (error) => this.#refuse(error.reason, error.message, error),
    });
    let room = this.#turn;
    this.#turn = Math.min(2 * room, TURN);
    while (room > 0 && this.#chunks.length > 0) {
      const chunk = this.#chunks[0]!;
      const { bytes } = chunk;
      const isLast = bytes.length <= room;
      if (isLast) this.#chunks.shift();
      else chunk.bytes = bytes.subarray(room);
      this.queued -= isLast ? bytes.length + CHUNK_COST : room;
      this.#receivedAt = chunk.receivedAt;
      this.#decoder.write(isLast ? bytes : bytes.subarray(0, room));
      room -= bytes.length;
    }
  }

  #decodeEnd(): void {
    this.#tearing = this.#tear;
    this.#decoder?.end();
    this.#decoder = undefined;
  }

  #take(value: Uint8Array | string): void {
    if (this.#tearing) return this.#refuse("error", "");
    const data = Buffer.isBuffer(value) ? value : Buffer.from(value);
    this.#count++;
    this.#records.push({
      address: this.sender.address,
      data,
      size: data.length,
      receivedAt: this.#receivedAt,
    });
  }

  #refuse(reason: DropReason, problem: string, cause?: unknown): void {
    this.#turn = SHORT_TURN;
    const record = ++this.#count;
    const tear = this.#tearing;
    const text = tear ? `frame ${record} is cut short, as ${tear.why}` : problem;
    const error = new DecodeError(`from ${formatAddress(this.sender.address)}, ${text}`, {
      record,
      reason: reason === "too-large" ? reason : "error",
      cause,
    });
    this.#records.push(new Refusal(tear?.reason ?? reason, error));
  }
}
