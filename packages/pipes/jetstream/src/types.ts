// The public types. They stand apart, so that a user's compiler never reads the NATS client's declarations.

/** Whether messages can flow. It holds no secret. */
export type JetStreamStatus =
  | { readonly ready: true; readonly url: string }
  | { readonly ready: false; readonly cause: Error };

export interface JetStreamOptions {
  /** Where `NATS_USER`, `NATS_CREDS`, `NATS_CA` and the like are looked up. The default is `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /**
   * Is called for each change of status. Without it, each new cause for waiting gives a process warning. If
   * it throws, the pipe fails.
   */
  readonly onStatus?: ((status: JetStreamStatus) => void) | undefined;
}

export interface JetStreamMessage {
  readonly subject: string;
  readonly data: Buffer;
  /** Its place in the stream, from 1. A repeat has the same. */
  readonly sequence: number;
  /** How often the server has sent it to the group: 1 the first time. */
  readonly deliveryCount: number;
}
