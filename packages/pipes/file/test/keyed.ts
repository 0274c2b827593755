import { join } from "node:path";
import { feed, VirtualClock } from "@gopipes/testing";
import { type KeyedFileOptions, KeyedFilePipe } from "../src/index.js";

export interface Entry {
  readonly host?: unknown;
  readonly app?: unknown;
  readonly text?: string;
  readonly at?: number;
}

export const DAY = 86_400_000;
export const NOON = Date.parse("2025-01-02T12:00Z");

export const record = ({ host, text }: Entry) => text ?? String(host);

/** A pipe on a virtual clock. Text stands for an entry with that host, which is also its line. */
export function start(
  dir: string,
  template: string,
  options: Partial<KeyedFileOptions<Entry>> = {},
  wallTime = NOON,
) {
  const clock = new VirtualClock({ wallTime });
  const pipe = KeyedFilePipe.new<Entry>(join(dir, template), {
    clock,
    record,
    time: ({ at }) => at,
    ...options,
  });
  const write = async (...entries: (Entry | string)[]) => {
    await feed(
      pipe,
      entries.map((entry) => (typeof entry === "string" ? { host: entry } : entry)),
    );
    await clock.advance(250);
  };
  return { clock, pipe, write };
}
