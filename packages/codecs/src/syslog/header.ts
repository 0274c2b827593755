import type { Members, Time } from "../scan/scan.js";
import type { Span } from "../scan/text.js";

/** A part of the datagram, or what a pattern has captured of it. */
export type Part = Span | string | undefined;

/** What follows the priority. One shape for every datagram keeps the scanners fast. */
export class Header {
  timestamp: Time | undefined = undefined;
  hostname: Part = undefined;
  app: Part = undefined;
  procId: Part = undefined;
  msgId: Part = undefined;
  structuredData: Members | undefined = undefined;
  message: Span | undefined = undefined;
}
