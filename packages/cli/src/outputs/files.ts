// --files: a file for each value of an event's fields.
import { senderOf } from "@gopipes/codecs";
import { KeyedFilePipe } from "@gopipes/file";
import { fileOptions, type Line, type OutputFlags } from "../output.js";
import { counted } from "../terminal.js";
import type { Open } from "./output.js";
import { placeholderWarnings } from "./placeholders.js";
import type { PlannedOutput } from "./plan.js";

export interface FilesFlags extends OutputFlags {
  readonly maxNames: number;
  readonly rejects?: string;
  readonly report?: string;
  readonly spool?: string;
  readonly pipeline?: string;
}

interface Filed {
  readonly event: unknown;
  readonly line: Line | Uint8Array;
}

/** A throw is a usage error. */
export function planFiles(template: string, flags: FilesFlags): PlannedOutput {
  const warnings = placeholderWarnings(fieldsOf(template), flags.pipeline !== undefined);
  const { out, rejects, report, spool, pipeline, maxNames } = flags;
  const others = [
    out === "-" ? undefined : out,
    rejects,
    report,
    spool,
    pipeline,
    "/dev/stdout",
    "/dev/stderr",
  ];
  const open: Open = (feed, setting) => {
    const events = feed.map((event, line): Filed => ({ event, line: line() }));
    const pipe = KeyedFilePipe.newWithPipeline(events, template, {
      ...fileOptions(setting.name, flags, setting),
      record: ({ line }) => line,
      field: ({ event }, name) => fieldOf(event, name),
      time: ({ event }) => timeIn(event, "receivedAt") ?? timeIn(event, "timestamp"),
      maxKeys: maxNames,
      exclude: others.filter((path) => path !== undefined),
    });
    const notes = (): string[] => {
      const { overflowed, keys } = pipe.stats();
      const advice = keys < maxNames ? "" : `; --max-names is ${maxNames}, and there are ${keys}`;
      return overflowed === 0 ? [] : [`--files sent ${counted(overflowed, "event")} to @overflow${advice}`];
    };
    return { pipe, file: { path: template, holds: "events", pipe }, notes };
  };
  return { name: "files", title: `"${template}"`, open, warnings };
}

function fieldsOf(template: string): string[] {
  try {
    return KeyedFilePipe.fieldsOf(template);
  } catch (cause) {
    throw new Error((cause as Error).message.replace("The template", "--files"), { cause });
  }
}

function fieldOf(event: unknown, name: string): unknown {
  const value = memberOf(event, name);
  if (name !== "hostname" || (value ?? "") !== "") return value;
  const source = memberOf(event, "source");
  return typeof source === "string" ? senderOf({ source }) : value;
}

/** A dot leads into an object, or is part of a name, as in the tag `service.name`. */
function memberOf(object: unknown, path: string): unknown {
  if (typeof object !== "object" || object === null) return undefined;
  const own = (name: string): unknown =>
    Object.hasOwn(object, name) ? (object as Record<string, unknown>)[name] : undefined;
  let value = own(path);
  for (let dot = path.indexOf("."); value === undefined && dot >= 0; dot = path.indexOf(".", dot + 1))
    value = memberOf(own(path.slice(0, dot)), path.slice(dot + 1));
  return value;
}

function timeIn(event: unknown, name: string): number | undefined {
  const value = memberOf(event, name);
  const time = typeof value === "string" || value instanceof Date ? new Date(value).getTime() : NaN;
  return Number.isNaN(time) ? undefined : time;
}
