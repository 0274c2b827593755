import { Members, type Time } from "../scan/scan.js";
import type { Span } from "../scan/text.js";

/** A part of the datagram, or what a pattern has captured of it. */
export type Part = Span | string | undefined;

/** All before the message, and where that is. One shape for every datagram keeps the scanners fast. */
export class Header {
  readonly priority: number | undefined;
  timestamp: Time | undefined = undefined;
  hostname: Part = undefined;
  app: Part = undefined;
  procId: Part = undefined;
  msgId: Part = undefined;
  structuredData: Members | undefined = undefined;
  message: Span | undefined = undefined;

  constructor(priority: number | undefined) {
    this.priority = priority;
  }

  addElements(elements: Members): void {
    const { structuredData } = this;
    if (structuredData === undefined) this.structuredData = elements;
    else elements.names.forEach((id, index) => structuredData.add(id, elements.values[index]!));
  }

  /** Keeps a part that has no field of its own, by default as `structuredData.header[name]`. */
  keep(name: string, value: Span | string, element = "header"): void {
    const elements = (this.structuredData ??= new Members());
    // One element for all its parts lets the line be written straight from the scan.
    const params = elements.values[elements.names.indexOf(element)];
    if (params instanceof Members) params.add(name, value);
    else elements.add(element, new Members().add(name, value));
  }
}
