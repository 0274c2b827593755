// Sending to a channel with a receipt, as pipes do among themselves.
import { ChannelClosedError, type SendChannel, type WaitOptions } from "@gopipes/channel";
import { causeOf, conduitOf, type Receipt, sendWithReceipt } from "@gopipes/channel/internal";
import type { HeldItem, Item } from "./item.js";
import { isOverflow } from "./receipts.js";

/**
 * Sends `value`, and resolves only once it has been acked: for a file's `inChan`, once it is on disk. It
 * rejects if the value is lost or rejected instead, or if the channel is closed.
 *
 * @example
 * const onDrop = (order: Order) => sendAndConfirm(deadLetters.inChan, JSON.stringify(order));
 */
export function sendAndConfirm<T>(channel: SendChannel<T>, value: T): Promise<void> {
  return new Promise((resolve, reject) => {
    const receipt: Receipt = (outcome, error) => {
      if (outcome === "ack") resolve();
      // An overflow's own error must not get out: a pipe that failed with it would pass it off as an overflow.
      else if (error !== undefined && !isOverflow(error)) reject(error);
      else reject(new Error(`the value was not kept: ${error ? causeOf(error) : `it got a ${outcome}`}`));
    };
    sendOrNak(channel, value, receipt, undefined)?.catch(reject);
  });
}

/**
 * As `item.emitPart(value)`, but to any channel: the item's source also waits for what becomes of `value`.
 * It gives a promise only if it has to wait, or fails. If that rejects, aborted or not, the value was not sent.
 */
export function sendPart<T>(
  item: Item<unknown, never>,
  channel: SendChannel<T>,
  value: T,
  options?: WaitOptions,
): Promise<void> | undefined {
  return sendOrNak(channel, value, (item as HeldItem<unknown, never>).shareReceipt(), options?.signal);
}

function sendOrNak<T>(
  channel: SendChannel<T>,
  value: T,
  receipt: Receipt | undefined,
  signal: AbortSignal | undefined,
): Promise<void> | undefined {
  return sendWithReceipt(conduitOf<T>("channel", channel), value, receipt, signal)?.catch(
    (error: unknown) => {
      // A pipe that stops cancels its input, with the cause.
      const cause = (error instanceof ChannelClosedError ? error.cause : undefined) ?? error;
      receipt?.("nak", cause);
      throw cause;
    },
  );
}
