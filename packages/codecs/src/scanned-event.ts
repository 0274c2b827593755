import { Buffer } from "node:buffer";
import type { Datagram } from "./decoder.js";
import { digest } from "./event-key.js";
import type { IngestEvent, Origin } from "./events.js";
import { formatEvent } from "./format-event.js";
import type { Scan } from "./scan/scan.js";
import { toEvent } from "./scan/to-event.js";
import { LineWriter, sourceOf } from "./scan/to-line.js";
import { metricIn, type ScannedMetric } from "./statsd/scanned-metric.js";
import { millisecondsText } from "./time/iso.js";

/** An event whose fields have been found, and are still in its datagram's bytes. Those must not change. */
export interface ScannedEvent extends Readonly<Origin> {
  /** Equal for events with the same content and sending host, and in practice for no others. */
  readonly key: string;
  /** Makes the event that `createDecoder` gives. By this name, `formatEvent` takes a scanned event too. */
  toJSON(): IngestEvent;
  /**
   * Writes the line that `formatEvent` gives, as UTF-8, and returns where it ends. If that is beyond `view`, call
   * again with more room. Bytes after the line may be changed too.
   */
  writeTo(view: DataView, at: number): number;
}

/** Holds the content of all but the largest events while it is hashed. */
const scratch = new DataView(new ArrayBuffer(16 * 1024));

export class Scanned implements ScannedEvent {
  readonly #scan: Scan;
  readonly #datagram: Datagram;

  constructor(scan: Scan, datagram: Datagram) {
    this.#scan = scan;
    this.#datagram = datagram;
  }

  get receivedAt(): string {
    return millisecondsText(this.#datagram.receivedAt);
  }

  get source(): string {
    const { host, port } = this.#datagram.address;
    return sourceOf(host, port);
  }

  get key(): string {
    const { host } = this.#datagram.address;
    const content = new LineWriter(scratch, 0, this.#scan.text);
    content.string(host);
    content.fields(this.#scan);
    if (!content.gaveUp) return digest(new Uint8Array(scratch.buffer, 0, content.at));
    return digest(`${formatEvent(host)},${formatEvent(toEvent(this.#scan)).slice(1)}`);
  }

  metric(key: Uint8Array): ScannedMetric | undefined {
    return metricIn(this.#scan, key);
  }

  toJSON(): IngestEvent {
    return eventOf(this.#scan, this.#datagram);
  }

  writeTo(view: DataView, at: number): number {
    const { receivedAt, address } = this.#datagram;
    const writer = new LineWriter(view, at, this.#scan.text);
    writer.origin(receivedAt, address.host, address.port);
    writer.fields(this.#scan);
    if (!writer.gaveUp) return writer.at;
    const line = Buffer.from(formatEvent(this));
    if (at + line.length <= view.byteLength) line.copy(new Uint8Array(view.buffer, view.byteOffset + at));
    return at + line.length;
  }
}

/** Whether an item is a scanned event, rather than an event object or a rejection. */
export function isScanned(item: unknown): item is ScannedEvent {
  return item instanceof Scanned;
}

/**
 * The figures of a scanned StatsD metric, at a fraction of the cost of `toJSON()`. Its series' key is written
 * at the start of `key`. Any other event gives `undefined`.
 */
export function scannedMetric(event: ScannedEvent, key: Uint8Array): ScannedMetric | undefined {
  return (event as Scanned).metric(key);
}

export function eventOf<T extends Origin>(scan: Scan, { receivedAt, address }: Datagram): T {
  return toEvent(scan, {
    receivedAt: millisecondsText(receivedAt),
    source: sourceOf(address.host, address.port),
  });
}
