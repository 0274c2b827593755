import type { Address } from "@gopipes/core/net";

/** Why a listener has refused or closed a connection. The message is one line, with the sender and the cause. */
export class ConnectionError extends Error {
  override readonly name = "ConnectionError";
  /** `"cut"`: it was closed before its sender had finished. */
  readonly kind: "refused" | "handshake" | "cut";
  /** The kind of cause, of which there are few: ours, such as `"IDLE"`, or the system's or OpenSSL's. */
  readonly code: string;
  /** The sender, unless the system gave no connection. */
  readonly address: Address | undefined;

  constructor(message: string, facts: Pick<ConnectionError, "kind" | "code" | "address">) {
    super(message);
    this.kind = facts.kind;
    this.code = facts.code;
    this.address = facts.address;
  }
}

export interface Cause {
  readonly code: string;
  readonly text: string;
}
