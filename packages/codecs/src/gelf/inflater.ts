import type { Buffer } from "node:buffer";
import { gunzipSync, inflateSync } from "node:zlib";
import type { Datagram } from "../decoder.js";
import { Allowance } from "./allowance.js";
import { LARGEST_MESSAGE, TOO_LARGE } from "./size.js";

export const DAMAGED = "the compressed data is damaged or cut short";

/** Deflate can do no better. */
const MOST_RATIO = 1032;
const USUAL_RATIO = 16;
const USUAL_MARGIN = 4096;
const TOO_MANY = `too many messages inflate to over ${USUAL_RATIO} times their size`;

/**
 * A kilobyte can inflate to a megabyte, so a limit for each message would not bound the work of a flood. What a message
 * inflates to beyond the usual ratio comes out of an allowance that time refills. Usual messages never need it.
 */
export class Inflater {
  readonly #allowance = new Allowance();

  /** Gives the bytes, or the cause of their refusal. */
  inflate({ data, address: { host }, receivedAt }: Datagram, wrapping: "gzip" | "zlib"): Buffer | string {
    const usual = USUAL_MARGIN + USUAL_RATIO * data.length;
    const limit = Math.min(usual + this.#allowance.left(host, receivedAt), LARGEST_MESSAGE);
    // Damage can be in the last byte, so a failure is charged for all that it may have made.
    let made = Math.min(limit, MOST_RATIO * data.length);
    try {
      const bytes = (wrapping === "gzip" ? gunzipSync : inflateSync)(data, { maxOutputLength: limit });
      made = bytes.length;
      return bytes;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") return DAMAGED;
      return limit === LARGEST_MESSAGE ? TOO_LARGE : TOO_MANY;
    } finally {
      if (made > usual) this.#allowance.spend(host, made - usual, receivedAt);
    }
  }
}
