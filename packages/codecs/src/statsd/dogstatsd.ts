// DogStatsD's two lines that are not metrics. A reader that gives a string gives the cause of a rejection.
import { Buffer } from "node:buffer";
import type { StatsdCheck, StatsdNotice } from "../events.js";
import { addExtensions, addTagFields } from "./fields.js";

const LENGTHS = /^_e\{(\d{1,6}),(\d{1,6})\}:/;
const STATUSES = [0, 1, 2, 3] as const;

/** Reads `_e{5,4}:title|text|p:low|#tag`. */
export function readNotice(line: string): StatsdNotice | string {
  const lengths = LENGTHS.exec(line);
  if (lengths === null) return "an event must open with _e{title length,text length}:";
  const body = line.slice(lengths[0].length);
  const titleEnd = Number(lengths[1]);
  const textEnd = titleEnd + 1 + Number(lengths[2]);

  // The lengths are in bytes, but some clients count characters.
  const bytes = Buffer.from(body);
  const parts =
    cut(bytes.length, titleEnd, textEnd, (from, to) => bytes.toString("utf8", from, to)) ??
    cut(body.length, titleEnd, textEnd, (from, to) => body.slice(from, to));
  if (parts === undefined) return "an event's title and text do not have the stated lengths";
  const [name, text, rest] = parts;
  if (name === "") return "the name is empty";

  const notice = { format: "statsd", name: restoreLines(name), type: "event" } as StatsdNotice;
  const fields = rest.split("|");
  addTagFields(notice, fields);
  notice.message = restoreLines(text);
  addExtensions(notice, fields);
  return notice;
}

/** Reads `_sc|name|0|#tag|m:message`. The message comes last, so it can hold a `|`. */
export function readCheck(line: string): StatsdCheck | string {
  const [, name = "", code, ...fields] = line.split("|");
  if (name === "") return "the name is empty";
  const status = STATUSES.find((known) => String(known) === code);
  if (status === undefined) return "a check's status is not 0, 1, 2 or 3";
  const messageAt = fields.findIndex((field) => field === "m" || field.startsWith("m:"));
  const message = messageAt < 0 ? [] : fields.splice(messageAt);
  // Some clients add these after the message all the same.
  while (/^(?:#|c:|e:|card:)/.test(message.at(-1) ?? "")) fields.push(message.pop() ?? "");

  const check = { format: "statsd", name, type: "check" } as StatsdCheck;
  addTagFields(check, fields);
  if (messageAt >= 0) check.message = restoreLines(message.join("|").slice(2)).replaceAll("m\\:", "m:");
  check.status = status;
  addExtensions(check, fields);
  return check;
}

type Parts = [title: string, text: string, rest: string];

function cut(
  length: number,
  titleEnd: number,
  textEnd: number,
  slice: (from: number, to: number) => string,
): Parts | undefined {
  const fits =
    slice(titleEnd, titleEnd + 1) === "|" && (textEnd === length || slice(textEnd, textEnd + 1) === "|");
  return fits ? [slice(0, titleEnd), slice(titleEnd + 1, textEnd), slice(textEnd, length)] : undefined;
}

function restoreLines(text: string): string {
  return text.replaceAll("\\n", "\n");
}
