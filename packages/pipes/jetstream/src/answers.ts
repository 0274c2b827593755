// What a stream's answer to a published message means.
import type { Msg } from "@nats-io/transport-node";
import { ACCOUNT_FULL, ID_IN_PROCESS, SERVER_FULL, STORE_FAILED, TOO_LARGE, withAdvice } from "./codes.js";

export type Answer =
  | { readonly kind: "stored" | "duplicate" }
  /**
   * `refused` may pass, as when the stream is full. `id-taken`: the stream knows the id, and has no message
   * with it. `no-stream`: nothing listens on the subject.
   */
  | { readonly kind: "too-large" | "refused" | "id-taken" | "no-stream"; readonly error: Error };

interface PubAck {
  readonly stream?: string;
  readonly seq?: number;
  readonly duplicate?: boolean;
  readonly error?: { readonly err_code?: number; readonly description?: string };
}

const NO_RESPONDERS = 503;
const STORED: Answer = { kind: "stored" };

/** A plain subscriber to the subject can answer too, with anything. That gives `undefined`. */
export function answerIn(reply: Msg, replicated: boolean): Answer | undefined {
  try {
    if (reply.data.length === 0 && reply.headers?.code === NO_RESPONDERS) {
      const error = new Error("no stream takes the subject: it was deleted, or has no leader");
      return { kind: "no-stream", error };
    }
    const { stream, seq, duplicate, error } = reply.json<PubAck>();
    if (typeof stream !== "string") return undefined;
    if (error && error.err_code !== ID_IN_PROCESS) {
      const kind = TOO_LARGE.includes(error.err_code) ? "too-large" : "refused";
      const reason = reasonIn(error, replicated);
      return { kind, error: new Error(`the stream ${stream} refused a message: ${reason}`) };
    }
    if (seq && !error) return duplicate ? { kind: "duplicate" } : STORED;
    // A cluster's leader notes an id, with no sequence number, before the message is stored. It may never be.
    return error || duplicate ? { kind: "id-taken", error: idTakenBy(stream) } : undefined;
  } catch {
    return undefined;
  }
}

function idTakenBy(stream: string): Error {
  return new Error(
    `the stream ${stream} knows a message's id, but has not stored it; if it had refused the message, ` +
      "it takes it once it has room and its duplicate window has passed",
  );
}

function reasonIn(
  { err_code: code = 0, description = "" }: NonNullable<PubAck["error"]>,
  replicated: boolean,
): string {
  // Each replica gives up the lead as it finds itself full, and a stream with no leader cannot be edited.
  if (code === SERVER_FULL && replicated) {
    return (
      "the storage of the server is full; raise max_file_store and restart the cluster's servers, " +
      `then give the stream a max_bytes below it (${description})`
    );
  }
  if (code === SERVER_FULL || code === ACCOUNT_FULL) {
    const owner = code === SERVER_FULL ? "server" : "account";
    return `the storage of the ${owner} is full; raise its limit, or give the stream a max_age (${description})`;
  }
  if (code === STORE_FAILED && description.startsWith("maximum"))
    return `${description}; raise the stream's limit, purge it, or give it a max_age`;
  return withAdvice(code, description);
}
