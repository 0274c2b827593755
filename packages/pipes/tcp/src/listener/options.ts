import type { PipeOptions, Sizer, Stats } from "@gopipes/core";
import {
  checkDuration,
  checkFunction,
  checkInteger,
  checkNumber,
  checkObject,
  hasMethods,
  refuse,
} from "@gopipes/core/author";
import { type Address, checkAddress } from "@gopipes/core/net";
import { type Codec, type DecodeError, syslogFrames } from "@gopipes/io";
import type { ConnectionError } from "./connection-error.js";

/** A frame that was received. It has the shape of a UDP packet. */
export interface Frame extends Sizer {
  /** The sender. The frames of a connection share this object. */
  readonly address: Address;
  /** It never changes. It may be a part of its `buffer`. */
  readonly data: Buffer;
  /** When its last byte was read from the socket, in milliseconds since the Unix epoch. */
  readonly receivedAt: number;
}

/** Certificates and keys are PEM. */
export interface TCPListenerTLS {
  /** The listener's certificate, and after it any intermediate ones. */
  readonly cert: string | Uint8Array;
  readonly key: string | Uint8Array;
  /** With this, each sender must show a certificate from one of these authorities. */
  readonly ca?: string | Uint8Array | undefined;
}

/** A bad or torn frame has no value, so `onDrop` gets its `DecodeError` as the item too. */
export interface TCPListenerOptions extends PipeOptions<Frame | DecodeError> {
  /** With no host, as in `":6514"`, it listens on every address. */
  readonly listen: string | Address;
  readonly tls?: TCPListenerTLS | undefined;
  /** Cuts each connection's bytes into frames, and bounds their size. The default is `syslogFrames()`. */
  readonly codec?: Pick<Codec<Uint8Array | string>, "decoder"> | undefined;
  /** The most connections at once. The default is 10,000. */
  readonly maxConnections?: number | undefined;
  /** Milliseconds of silence after which a connection is closed, or `Infinity`. The default is a day. */
  readonly idleTimeout?: number | undefined;
  /** Milliseconds for a TLS handshake. The default is 30,000. */
  readonly handshakeTimeout?: number | undefined;
  /** The bytes that may wait for the reader, over all connections, before none is read. The default is 4 MiB. */
  readonly queueBytes?: number | undefined;
  /**
   * The memory for frames whose end has not come, over all connections. Past it, the connection that has the
   * most is closed. The default is 64 MiB.
   */
  readonly unfinishedBytes?: number | undefined;
  /**
   * Milliseconds for which a connection is left unread after a small read, so that its frames gather in the
   * kernel. That saves CPU, and can delay a frame by as much. The default is 0.
   */
  readonly gather?: number | undefined;
  /**
   * Is called for each connection that the listener refuses or closes. Without it, the first of each `code`
   * gives a process warning. If it throws, the pipe fails.
   */
  readonly onConnectionError?: ((error: ConnectionError) => unknown) | undefined;
}

export interface TCPListenerStats extends Stats {
  /** Those that are open now. */
  readonly connections: number;
  readonly connectionsAccepted: number;
  /** For want of room, or of descriptors. */
  readonly connectionsRefused: number;
  /** Closed by the listener, before their sender had finished. */
  readonly connectionsCut: number;
  readonly handshakesFailed: number;
  /** What has been read and not yet cut into frames, with the unfinished frames. */
  readonly bufferedBytes: number;
}

export interface Settings {
  readonly listen: Address;
  readonly codec: Pick<Codec<Uint8Array | string>, "decoder">;
  readonly maxConnections: number;
  readonly idleTimeout: number;
  readonly handshakeTimeout: number;
  readonly queueBytes: number;
  readonly unfinishedBytes: number;
  readonly gather: number;
}

export function settingsOf(options: TCPListenerOptions): Settings {
  const {
    listen,
    codec = syslogFrames(),
    maxConnections = 10_000,
    idleTimeout = 24 * 3_600_000,
    handshakeTimeout = 30_000,
    queueBytes = 4 * 2 ** 20,
    unfinishedBytes = 64 * 2 ** 20,
    gather = 0,
    onConnectionError,
  } = checkObject("TCPListener options", options);
  if (!hasMethods(codec, "decoder")) refuse("TCPListener codec", "a Codec, such as syslogFrames()", codec);
  if (onConnectionError !== undefined) checkFunction("TCPListener onConnectionError", onConnectionError);
  return {
    listen: checkAddress("TCPListener listen", listen, 0),
    codec,
    maxConnections: checkInteger("TCPListener maxConnections", maxConnections, { min: 1 }),
    idleTimeout: checkDuration("TCPListener idleTimeout", idleTimeout, { infinite: true }),
    handshakeTimeout: checkDuration("TCPListener handshakeTimeout", handshakeTimeout),
    queueBytes: checkInteger("TCPListener queueBytes", queueBytes, { min: 1 }),
    unfinishedBytes: checkInteger("TCPListener unfinishedBytes", unfinishedBytes, { min: 1 }),
    gather: checkNumber("TCPListener gather", gather, { min: 0, max: 1000 }),
  };
}
