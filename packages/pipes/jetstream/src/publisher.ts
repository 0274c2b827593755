// Publishing on one connection. The client's own `publish` costs a promise, a timer and a stack trace
// for each message; here all answers come to one subscription, by serial number.
import { createInbox, headers, type Msg, type NatsConnection } from "@nats-io/transport-node";
import { isForbidden } from "./faults.js";
import { streamFor } from "./provision.js";

export type Answer =
  | { readonly kind: "stored" | "duplicate" }
  /** `refused` may pass, as when the stream is full. `no-stream`: nothing listens on the subject. */
  | { readonly kind: "too-large" | "refused" | "no-stream"; readonly error: Error };

interface PubAck {
  readonly stream?: string;
  readonly seq?: number;
  readonly duplicate?: boolean;
  readonly error?: { readonly err_code?: number; readonly description?: string };
}

const ID_HEADER = "Nats-Msg-Id";
const HEADER_BYTES = `NATS/1.0\r\n${ID_HEADER}: \r\n\r\n`.length;
/** What the server's file store adds to a message, beside its subject. */
const RECORD_BYTES = 34;
/** The file store takes a larger record for a corrupt one, whatever `max_payload` allows. */
const LARGEST_RECORD = 32 * 2 ** 20;
/** The server's codes for a message, and for headers, over the stream's limit. */
const TOO_LARGE: readonly unknown[] = [10_054, 10_097];
/** The server's codes for storage that is used up, and whose it is. Its own words name neither cause nor cure. */
const FULL = new Map<unknown, string>([
  [10_002, "the account"],
  [10_023, "the server"],
]);
const NO_RESPONDERS = 503;
const STORED: Answer = { kind: "stored" };

export class Publisher {
  static async open(
    connection: NatsConnection,
    subject: string,
    onAnswer: (serial: number, answer: Answer) => void,
  ): Promise<Publisher> {
    // A user who may only publish cannot look for the stream, and need not.
    const stream = await streamFor(connection, subject).catch((error: unknown) => {
      if (!isForbidden(error)) throw error;
    });
    const publisher = new Publisher(connection, subject, stream?.max_bytes ?? -1);
    const inbox = publisher.#inbox;
    connection.subscribe(`${inbox}*`, {
      callback(error, reply) {
        const answer = error ? undefined : answerIn(reply);
        if (answer) onAnswer(Number(reply.subject.slice(inbox.length)), answer);
      },
    });
    return publisher;
  }

  readonly #connection: NatsConnection;
  readonly #subject: string;
  readonly #inbox = `${createInbox()}.`;
  readonly #streamRoom: number;
  readonly #recordRoom: number;

  private constructor(connection: NatsConnection, subject: string, streamBytes: number) {
    this.#connection = connection;
    this.#subject = subject;
    const overhead = RECORD_BYTES + Buffer.byteLength(subject);
    this.#streamRoom = streamBytes > 0 ? streamBytes - overhead : Infinity;
    this.#recordRoom = LARGEST_RECORD - overhead;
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

/** A plain subscriber to the subject can answer too, with anything. That gives `undefined`. */
function answerIn(reply: Msg): Answer | undefined {
  try {
    if (reply.data.length === 0 && reply.headers?.code === NO_RESPONDERS) {
      return { kind: "no-stream", error: new Error("no stream takes the subject") };
    }
    const { stream, seq, duplicate, error } = reply.json<PubAck>();
    if (typeof stream !== "string") return undefined;
    if (error) {
      const kind = TOO_LARGE.includes(error.err_code) ? "too-large" : "refused";
      return { kind, error: new Error(`the stream ${stream} refused a message: ${reasonIn(error)}`) };
    }
    if (!duplicate) return STORED;
    // A cluster's leader notes an id, with no sequence number, before the message is stored. It may never be.
    if (seq) return { kind: "duplicate" };
    return {
      kind: "refused",
      error: new Error(`the stream ${stream} knows a message's id, but has not stored it`),
    };
  } catch {
    return undefined;
  }
}

function reasonIn({ err_code: code, description = "" }: NonNullable<PubAck["error"]>): string {
  const owner = FULL.get(code);
  if (owner === undefined) return description;
  return `the storage of ${owner} is full; raise its limit, or give the stream a max_age (${description})`;
}
