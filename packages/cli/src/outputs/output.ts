import type { Pipeline, SKIP } from "@gopipes/core";
import type { LastPipe } from "@gopipes/core/author";
import type { Endpoint } from "../endpoint.js";
import type { RejectKeeper } from "../ingest/rejects.js";
import type { Backing, Line, OutputFile } from "../output.js";

/** The events for one output. Call one method, once: it adds the stage that formats them. */
export interface Feed {
  /** Whether `map` gives each event's id, which stays the same when a spool delivers it again. */
  readonly hasIds: boolean;
  /** Each event as JSON, in the form that is cheapest for a file. */
  lines(): Pipeline<Line | Uint8Array>;
  /** Each event as JSON in UTF-8, with no newline. */
  bytes(): Pipeline<Uint8Array>;
  /**
   * What `make` gives for each event. After `--pipeline`, an event can be any value. `SKIP` is for one that this
   * output does not carry, which counts as `filtered`, and a throw counts as an `error`.
   */
  map<T>(make: (event: unknown, line: () => Line | Uint8Array, id?: string) => T | typeof SKIP): Pipeline<T>;
}

export interface Setting extends Backing {
  /** For the output's last stage, and for what is said of it. */
  readonly name: string;
  /** Where an event goes that the output can never take. */
  readonly rejects: RejectKeeper | undefined;
}

export interface Output {
  /** The last stage. Its `stats()` count events, and `processed` is how many the output has. */
  readonly pipe: LastPipe;
  /** What SIGHUP reopens. */
  readonly file?: OutputFile | undefined;
  /** Lines for the summary. */
  readonly notes?: (() => string[]) | undefined;
}

/** It must not wait for a server, as the others start only after it. */
export type Open = (feed: Feed, setting: Setting) => Output | Promise<Output>;

/** The module of a scheme. It reads the URL's options, where a throw is a usage error, and opens nothing yet. */
export interface OutputScheme {
  prepare(url: Endpoint): Open;
}
