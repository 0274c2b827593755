// Why items cannot flow, in a user's words.
import { causeOf } from "@gopipes/core/author";
import { socketCause } from "@gopipes/core/net";

export interface Fault {
  /** `away` needs only patience. Any other kind is told even within an outage, once. */
  readonly kind: "away" | "turned away" | "no handshake" | "untrusted" | "wrong name" | "out of date";
  readonly text: string;
  /** Whether items that were acked may not have been read. */
  readonly lossy?: boolean;
}

/** How far a connection had come. It is on `trial` until it has outlived its first frame. */
export type Phase = "connecting" | "handshake" | "trial" | "proven";

const CLOSED = "the connection was closed";
const RESET = "the connection was reset";
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: RESET,
  EPIPE: RESET,
  ETIMEDOUT: "the server does not answer",
  EHOSTUNREACH: "there is no route to that host",
};
const IS_IT_TLS = "check that the port is for TLS";
const CHECK_OURS = 'check the options "cert" and "key"';
/** A certificate can hold any number of names. */
const LONGEST_QUOTE = 200;

/** `error` is `undefined` if the peer has closed the connection in good order. */
export function faultOf(error: unknown, phase: Phase, isSecure: boolean): Fault {
  const { code = "", reason = error } = Object(error) as { code?: string; reason?: unknown };
  const quote = causeOf(reason).slice(0, LONGEST_QUOTE).trim();
  const plain = error === undefined ? CLOSED : CAUSES[code];
  if (phase === "connecting") return { kind: "away", text: plain ?? socketCause(firstOf(error)) };
  if (phase === "proven") return { kind: "away", text: plain ?? quote };

  if (code === "ETIMEDOUT")
    return phase === "trial"
      ? { kind: "away", text: plain ?? quote }
      : { kind: "no handshake", text: `the server does not answer the TLS handshake; ${IS_IT_TLS}` };
  if (plain !== undefined) return { kind: "turned away", text: closedEarly(phase, isSecure) };
  if (/ALERT_.*(CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED|HANDSHAKE_FAILURE|DECRYPT_ERROR)/.test(code))
    return { kind: "turned away", text: `the server refuses this client (${quote}); ${CHECK_OURS}` };
  if (phase === "trial") return { kind: "turned away", text: quote };
  if (code.startsWith("ERR_SSL_"))
    return { kind: "turned away", text: `TLS failed (${quote}); ${IS_IT_TLS}` };
  return certificateFault(code, quote);
}

/** A name with several addresses gives an error for each, in one that has no message. */
function firstOf(error: unknown): unknown {
  return error instanceof AggregateError ? error.errors[0] : error;
}

function closedEarly(phase: Phase, isSecure: boolean): string {
  if (phase === "handshake")
    return `the server closes the connection in the TLS handshake; ${IS_IT_TLS}, and ${CHECK_OURS}`;
  const advice = isSecure
    ? `if it wants a client certificate, ${CHECK_OURS}`
    : "it may be full, or want TLS or another framing";
  return `the server closes each connection at once; ${advice}`;
}

function certificateFault(code: string, quote: string): Fault {
  const its = "the server's certificate";
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return {
      kind: "wrong name",
      text: `${its} is for another name (${quote}); use one of its names as the host, or as the option "servername"`,
    };
  if (code === "CERT_HAS_EXPIRED" || code === "CERT_NOT_YET_VALID")
    return {
      kind: "out of date",
      text: `${its} is not valid now (${quote}); renew it, or set this machine's clock`,
    };
  return {
    kind: "untrusted",
    text: `${its} is not trusted (${quote}); give the certificate of its authority as the option "ca"`,
  };
}
