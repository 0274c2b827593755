const BRAND = Symbol.for("gopipes.ChannelClosedError");

/**
 * A send on a closed channel, or a `receive()` on one that is closed and empty.
 * After `cancel(reason)`, `cause` is the reason.
 */
export class ChannelClosedError extends Error {
  override readonly name = "ChannelClosedError";

  constructor(message = "the channel is closed", options?: { readonly cause?: unknown }) {
    super(message, options);
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** By brand, so that `instanceof` holds when two copies of this package are installed. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}
