import type { Rejection, StatsdEvent } from "../events.js";
import { reject, type Scan } from "../scan/scan.js";
import { Text } from "../scan/text.js";
import { toEvent } from "../scan/to-event.js";
import { scanCheck, scanNotice } from "./dogstatsd.js";
import { scanMetrics } from "./metric.js";

/**
 * Parses StatsD lines, with DogStatsD's extensions, and the tags that Influx, Librato, Graphite and SignalFx put in
 * a name. A bad line is rejected alone.
 *
 * @example
 * parseStatsd("logins:1|c"); // [{ format: "statsd", name: "logins", type: "counter", values: [1] }]
 */
export function parseStatsd(data: Uint8Array | string): Array<StatsdEvent | Rejection> {
  return scanStatsd(Text.of(data)).map((scan) => toEvent(scan));
}

export function scanStatsd(text: Text): Scan[] {
  const scans: Scan[] = [];
  for (const line of text.lines()) {
    const found = scanStatsdLine(line);
    if (typeof found === "string") scans.push(reject(line, "statsd", found));
    else for (const scan of found) scans.push(scan);
  }
  return scans.length > 0 ? scans : [reject(text, "statsd", "the datagram is empty")];
}

/** Gives a line's events, or the cause of its rejection. */
export function scanStatsdLine(line: Text): Scan[] | string {
  const { whole } = line;
  if (line.startsWith(whole, "_e{")) return scanNotice(line);
  return line.startsWith(whole, "_sc|") ? scanCheck(line) : scanMetrics(line);
}
