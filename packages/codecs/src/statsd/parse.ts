import type { Rejection, StatsdEvent } from "../events.js";
import { type Decoded, decodeText, reject, splitLines, withRaw } from "../text.js";
import { readCheck, readNotice } from "./dogstatsd.js";
import { readMetrics } from "./metric.js";

/**
 * Parses StatsD lines, with the DogStatsD and Influx extensions. A bad line is rejected alone.
 *
 * @example
 * parseStatsd("logins:1|c"); // [{ format: "statsd", name: "logins", type: "counter", values: [1] }]
 */
export function parseStatsd(data: Uint8Array | string): Array<StatsdEvent | Rejection> {
  return readStatsd(decodeText(data));
}

export function readStatsd(decoded: Decoded): Array<StatsdEvent | Rejection> {
  const items: Array<StatsdEvent | Rejection> = [];
  for (const line of splitLines(decoded)) {
    const events = readStatsdLine(line);
    if (typeof events === "string") items.push(reject("statsd", events, line));
    else items.push(...events);
  }
  return items.length > 0 ? items : [reject("statsd", "the datagram is empty", decoded)];
}

/** Gives a line's events, or the cause of its rejection. */
export function readStatsdLine(line: Decoded): StatsdEvent[] | string {
  const { text } = line;
  const read = text.startsWith("_e{")
    ? readNotice(text)
    : text.startsWith("_sc|")
      ? readCheck(text)
      : readMetrics(text);
  if (typeof read === "string") return read;
  const events: StatsdEvent[] = Array.isArray(read) ? read : [read];
  for (const event of events) withRaw(event, line);
  return events;
}
