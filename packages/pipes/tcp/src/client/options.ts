import type { PipeOptions } from "@gopipes/core";
import type { Codec } from "@gopipes/io";

/** Certificates and keys are PEM. */
export interface TCPClientTLS {
  /** The authorities to trust, in place of Node's. */
  readonly ca?: string | Uint8Array | undefined;
  /** The name that the server's certificate must have, also sent as SNI. The default is the host. */
  readonly servername?: string | undefined;
  /** For a server that asks who we are. It needs `key`. */
  readonly cert?: string | Uint8Array | undefined;
  readonly key?: string | Uint8Array | undefined;
}

/** Whether items can flow. A cause is one line that holds no secret, and leaves out the peer's address. */
export type TCPClientStatus = { readonly ready: true } | { readonly ready: false; readonly cause: Error };

export interface TCPClientOptions<T = string | Uint8Array> extends PipeOptions<T> {
  /** Makes an item's frame. By default, a string or bytes become one line. */
  readonly codec?: Pick<Codec<T>, "encode"> | undefined;
  /** `true` is TLS with the authorities that Node trusts. */
  readonly tls?: boolean | TCPClientTLS | undefined;
  /** Milliseconds for the lookup, the connection and the TLS handshake together. The default is 10,000. */
  readonly connectTimeout?: number | undefined;
  /** Milliseconds for which a write may wait before the peer is said to be stalled. The default is 10,000. */
  readonly stallTimeout?: number | undefined;
  /**
   * Is called for each change of status. Without it, each outage gives a process warning. If it throws, the
   * pipe fails.
   */
  readonly onStatus?: ((status: TCPClientStatus) => void) | undefined;
}
