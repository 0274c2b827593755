// Publishing on one connection. The client's own `publish` costs a promise, a timer and a stack trace
// for each message; here all answers come to one subscription, by serial number.
import type { StreamConfig } from "@nats-io/jetstream";
import { createInbox, headers, type NatsConnection } from "@nats-io/transport-node";
import { type Answer, answerIn } from "./answers.js";

const ID_HEADER = "Nats-Msg-Id";
const HEADER_BYTES = `NATS/1.0\r\n${ID_HEADER}: \r\n\r\n`.length;
/** What the server's file store adds to a message, beside its subject. */
const RECORD_BYTES = 34;
/** The file store takes a larger record for a corrupt one, whatever `max_payload` allows. */
const LARGEST_RECORD = 32 * 2 ** 20;

export class Publisher {
  readonly #connection: NatsConnection;
  readonly #subject: string;
  readonly #inbox = `${createInbox()}.`;
  readonly #streamRoom: number;
  readonly #recordRoom: number;

  /** `stream` is missing if the user may not look at it. */
  constructor(
    connection: NatsConnection,
    subject: string,
    stream: StreamConfig | undefined,
    onAnswer: (serial: number, answer: Answer) => void,
  ) {
    this.#connection = connection;
    this.#subject = subject;
    const overhead = RECORD_BYTES + Buffer.byteLength(subject);
    this.#streamRoom = stream && stream.max_bytes > 0 ? stream.max_bytes - overhead : Infinity;
    this.#recordRoom = LARGEST_RECORD - overhead;
    const replicated = stream ? stream.num_replicas > 1 : Boolean(connection.info?.cluster);
    connection.subscribe(`${this.#inbox}*`, {
      callback: (error, reply) => {
        const answer = error ? undefined : answerIn(reply, replicated);
        if (answer) onAnswer(Number(reply.subject.slice(this.#inbox.length)), answer);
      },
    });
  }

  /** Sends a message, or returns why it can never be sent. On a closed connection it does neither. */
  send(serial: number, id: string, data: Uint8Array): Error | undefined {
    const payloadRoom = this.#connection.info?.max_payload;
    if (payloadRoom === undefined) return undefined;
    const size = HEADER_BYTES + Buffer.byteLength(id) + data.length;
    if (size > payloadRoom) return overLimit(size, "the server's max_payload", payloadRoom);
    // The server would either refuse it for ever, or empty the stream for it and then discard it too.
    if (size > this.#streamRoom) return overLimit(size, "the stream's max_bytes", this.#streamRoom);
    if (size > this.#recordRoom) return overLimit(size, "the server's store", this.#recordRoom);
    const header = headers();
    header.append(ID_HEADER, id);
    this.#connection.publish(this.#subject, data, { reply: this.#inbox + serial, headers: header });
    return undefined;
  }
}

function overLimit(size: number, limit: string, room: number): Error {
  return new RangeError(`the message has ${size} bytes with its id, and ${limit} allows ${room}`);
}
