// The messages that the server has given to this member of a group, and what it is owed for each.
import type { Outcome } from "@gopipes/core";
import { type Msg, nanos, type NatsConnection } from "@nats-io/transport-node";
import { timeOfMessage } from "./provision.js";
import type { JetStreamMessage } from "./types.js";

export interface Claim {
  readonly message: JetStreamMessage;
  /** When the server stored it. A server that has lost messages gives their sequence numbers to new ones. */
  readonly storedAt: string;
  readonly replyTo: string;
  /** Whether it was already here at the last call of `extend`. */
  lasting: boolean;
  /** What to tell the server once it is back. */
  verdict: Uint8Array | undefined;
}

const VERDICTS: Readonly<Record<Outcome, Uint8Array>> = {
  ack: Buffer.from("+ACK"),
  nak: Buffer.from("-NAK"),
  reject: Buffer.from("+TERM"),
};
const IN_PROGRESS = Buffer.from("+WPI");
const FIRST_NAK_DELAY = 25;
const LONGEST_NAK_DELAY = 5000;

export class Unsettled {
  /** By sequence number. */
  readonly #claims = new Map<number, Claim>();
  #connection: NatsConnection | undefined;
  #lastReplyTo: string | undefined;

  /**
   * Sends what is owed. An ack names a sequence number, which a stream that was made anew, or that lost its
   * end, gives to another message. So nothing is sent unless the newest message here is still in its place.
   */
  async resume(connection: NatsConnection, stream: string): Promise<void> {
    const newest = [...this.#claims.keys()].reduce((a, b) => Math.max(a, b), 0);
    const storedAt = this.#claims.get(newest)?.storedAt;
    if (storedAt && storedAt !== (await timeOfMessage(connection, stream, newest))) this.#claims.clear();
    this.#connection = connection;
    this.#lastReplyTo = undefined;
    for (const claim of this.#claims.values()) {
      if (claim.verdict) this.#conclude(claim, claim.verdict);
      else this.#tell(claim, IN_PROGRESS);
    }
  }

  /** Enters a message. Gives `undefined` for a repeat of one that is still here. */
  claim({ subject, data, reply = "" }: Msg): Claim | undefined {
    // $JS.ACK.[domain.account.]stream.consumer.deliveries.sequence.consumerSequence.time.pending
    const tokens = reply.split(".");
    const at = tokens.length === 9 ? 4 : 6;
    const sequence = Number(tokens[at + 1]);
    const storedAt = tokens[at + 3] ?? "";
    if (this.#claims.get(sequence)?.storedAt === storedAt) return undefined;
    const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
    const message = { subject, data: bytes, sequence, deliveryCount: Number(tokens[at]) };
    const claim = { message, storedAt, replyTo: reply, lasting: false, verdict: undefined };
    this.#claims.set(sequence, claim);
    return claim;
  }

  /** A message that gets nak after nak comes back ever later, so that it cannot spin. */
  settle(claim: Claim, outcome: Outcome): void {
    const repeats = claim.message.deliveryCount - 1;
    if (outcome !== "nak" || repeats === 0) return this.#conclude(claim, VERDICTS[outcome]);
    const delay = nanos(Math.min(FIRST_NAK_DELAY * 2 ** repeats, LONGEST_NAK_DELAY));
    this.#conclude(claim, Buffer.from(`-NAK ${JSON.stringify({ delay })}`));
  }

  /** Restarts the server's ack wait for each message that has been here since the last call. */
  extend(): void {
    for (const claim of this.#claims.values()) {
      if (claim.lasting) this.#tell(claim, IN_PROGRESS);
      claim.lasting = true;
    }
  }

  /** Hands back all that is unsettled. Says whether the server has confirmed all that it was told. */
  async flush(timeout: number): Promise<boolean> {
    for (const claim of this.#claims.values()) this.#conclude(claim, claim.verdict ?? VERDICTS.nak);
    if (this.#claims.size > 0) return false;
    if (this.#lastReplyTo === undefined) return true;
    try {
      // The server works through a consumer's acks in order, and answers one that asks.
      await this.#connection?.request(this.#lastReplyTo, IN_PROGRESS, { timeout });
      return true;
    } catch {
      return false;
    }
  }

  #conclude(claim: Claim, verdict: Uint8Array): void {
    const { sequence } = claim.message;
    if (this.#claims.get(sequence) !== claim) return;
    if (this.#tell(claim, verdict)) this.#claims.delete(sequence);
    else claim.verdict = verdict;
  }

  #tell({ replyTo }: Claim, word: Uint8Array): boolean {
    if (!this.#connection || this.#connection.isClosed()) return false;
    this.#connection.publish(replyTo, word);
    this.#lastReplyTo = replyTo;
    return true;
  }
}
