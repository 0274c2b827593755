import { hash } from "node:crypto";
import type { IngestEvent } from "./events.js";
import { formatEvent } from "./format-event.js";
import { senderOf } from "./sender.js";

/**
 * Makes a function that gives short keys: equal for events with the same content and sending host, and in
 * practice for no others. Another release may give other keys, so do not store them.
 *
 * @example
 * const fresh = OnlyOncePipe.newWithPipeline(events, 60_000, { key: createEventKey() });
 */
export function createEventKey(): (event: IngestEvent) => string {
  return (event) => {
    const content: Array<string | [json: string]> = [];
    for (const name of Object.keys(event).sort()) {
      const value: unknown = name === "source" ? senderOf(event) : event[name as keyof IngestEvent];
      if (value !== undefined && name !== "receivedAt")
        content.push(name, typeof value === "string" ? value : [formatEvent(value)]);
    }
    return digest(JSON.stringify(content));
  };
}

export function digest(content: string | Uint8Array): string {
  return hash("sha256", content, "binary");
}
