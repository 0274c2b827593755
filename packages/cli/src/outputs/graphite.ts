import { createGraphiteEncoder, isMetricEvent } from "@gopipes/aggregate";
import { SKIP } from "@gopipes/core";
import type { Endpoint } from "../endpoint.js";
import type { Open } from "./output.js";
import { openClient } from "./tcp.js";

/** An event's lines are one item, so that the counts are of events. The default codec would refuse several lines. */
const LINES = { encode: (lines: unknown): string => `${String(lines)}\n` };

export function prepare(url: Endpoint): Open {
  return (feed, setting) => {
    const encode = createGraphiteEncoder();
    const messages = feed.map((event) => (isMetricEvent(event) ? encode(event).join("\n") : SKIP));
    return openClient(messages, url, setting, { codec: LINES });
  };
}
