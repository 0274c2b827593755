// What the client's and the server's errors mean for a pipe.
import { causeOf } from "@gopipes/core/author";
import { JetStreamApiError } from "@nats-io/jetstream";
import { errors } from "@nats-io/transport-node";
import { codeMayPass, withAdvice } from "./codes.js";
import { HOW_TO_SIGN_IN } from "./credentials.js";

/** A state of the server that it gives no error for, and that waiting may mend. */
export class Outage extends Error {}

export function isForbidden(error: unknown): boolean {
  return [error, (error as Error | undefined)?.cause].some(
    (one) => one instanceof errors.PermissionViolationError,
  );
}

/** Whether waiting may mend it, as opposed to a fault in the settings. */
export function mayPass(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof Outage) return true;
  const refusal = refusalIn(error);
  if (refusal) return codeMayPass(refusal.code, refusal.status);
  if (error instanceof errors.AuthorizationError) return /timeout/i.test(error.message);
  if (isForbidden(error)) return false;
  const { TimeoutError, ConnectionError, ClosedConnectionError, RequestError, ProtocolError } = errors;
  const { syscall, code } = error as NodeJS.ErrnoException;
  return (
    syscall !== undefined ||
    code === "ECONNRESET" ||
    [TimeoutError, ConnectionError, ClosedConnectionError, RequestError, ProtocolError].some(
      (kind) => error instanceof kind,
    )
  );
}

function refusalIn(error: Error): JetStreamApiError | undefined {
  return [error, error.cause].find((one) => one instanceof JetStreamApiError);
}

/** An error in a user's words. It has no `cause`, so nothing that the client holds can reach a log through it. */
export function explained(url: string, error: unknown): Error {
  return new Error(`NATS at ${url}: ${meaningOf(error)}`);
}

function meaningOf(error: unknown): string {
  if (!(error instanceof Error)) return "the connection was closed";
  const { code, reason } = error as { code?: unknown; reason?: unknown };
  if (code === "ECONNREFUSED") return "the connection was refused";
  if (code === "EPIPE" || code === "ECONNRESET") return "the connection was closed";
  if (error instanceof errors.TimeoutError) return "the server does not answer";
  if (error instanceof errors.AuthorizationError) return `${causeOf(error)}; ${HOW_TO_SIGN_IN}`;
  const refusal = refusalIn(error);
  if (refusal) return withAdvice(refusal.code, causeOf(refusal));
  if (error.name === "JetStreamNotEnabled") return "JetStream is not enabled; start nats-server with -js";
  if (typeof code === "string" && /CERT|SSL|TLS|SIGNATURE/.test(code)) {
    return `TLS failed (${causeOf(reason ?? error)}); check NATS_CA, NATS_CERT and NATS_KEY`;
  }
  return causeOf(error);
}
