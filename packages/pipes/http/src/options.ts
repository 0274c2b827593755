import type { CallRetry, PipeOptions, Stats } from "@gopipes/core";

/** Each is the content of a PEM file. */
export interface HTTPSinkTLS {
  /** The authorities to trust, in place of Node's own. */
  readonly ca?: string | Uint8Array | undefined;
  /** A client certificate, with its `key`. */
  readonly cert?: string | Uint8Array | undefined;
  readonly key?: string | Uint8Array | undefined;
}

export interface HTTPSinkOptions<T = unknown> extends PipeOptions<T> {
  /** The most items in a request. The default is 1,000. */
  readonly batch?: number | undefined;
  /** The most bytes in a request, before gzip. A larger item goes alone. The default is 1 MiB. */
  readonly maxBytes?: number | undefined;
  /** Milliseconds after its first item at which a batch is ready, full or not. The default is 200. */
  readonly maxWait?: number | undefined;
  /** Requests under way. The default is 1, which keeps the order. */
  readonly concurrency?: number | undefined;
  /** Milliseconds for each attempt. The default is 30,000. */
  readonly timeout?: number | undefined;
  /** As for any call, but `attempts` is `Infinity` by default, and a `Retry-After` can lengthen a `delay`. */
  readonly retry?: number | CallRetry | undefined;
  /** Sent with each request. Their values are never shown. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly gzip?: boolean | undefined;
  readonly tls?: HTTPSinkTLS | undefined;
  /**
   * Gets the error once for each cause of an outage, and `undefined` when that is over. The default is a
   * warning.
   */
  readonly onOutage?: ((error: Error | undefined) => void) | undefined;
}

/** The common counts are of items. These are of requests. */
export interface HTTPSinkStats extends Stats {
  /** Every attempt, whatever came of it. */
  readonly requests: number;
  /** Of those, the ones that repeated an attempt that had failed. */
  readonly retries: number;
}
