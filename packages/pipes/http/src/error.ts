/** Why a request failed. Its message is one line, with no header's value and nothing of the URL but its origin. */
export class HTTPError extends Error {
  override readonly name = "HTTPError";
  /**
   * - `"transient"`: it may pass by itself.
   * - `"setup"`: the address, a credential or a certificate is wrong, so every batch would get it.
   * - `"content"`: the server refuses what is in this batch.
   * - `"size"`: this batch is too large.
   */
  readonly kind: "transient" | "setup" | "content" | "size";
  /** The answer's status, if there was one. */
  readonly status: number | undefined;
  /** Node's code for a network error, such as `ECONNREFUSED`. */
  readonly code: string | undefined;
  /** Milliseconds for which the server has asked the client to wait, from one second to five minutes. */
  readonly retryAfter: number | undefined;

  constructor(
    message: string,
    facts: Pick<HTTPError, "kind"> & Partial<Pick<HTTPError, "status" | "code" | "retryAfter">>,
  ) {
    super(message);
    this.kind = facts.kind;
    this.status = facts.status;
    this.code = facts.code;
    this.retryAfter = facts.retryAfter;
  }
}

export function kindOf(error: unknown): HTTPError["kind"] {
  return error instanceof HTTPError ? error.kind : "transient";
}

/** Whether the same request would get the same answer, whatever is mended meanwhile. */
export function isRefusal(error: unknown): boolean {
  return kindOf(error) === "content" || kindOf(error) === "size";
}

export function retryAfterOf(error: unknown): number | undefined {
  return error instanceof HTTPError ? error.retryAfter : undefined;
}

/** Whether the server hung up with no answer that could be read. */
export function isHangUp(error: unknown): error is HTTPError {
  return error instanceof HTTPError && (error.code === "ECONNRESET" || error.code === "EPIPE");
}
