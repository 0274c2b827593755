/* oxlint-disable no-control-regex -- a line must hold no terminator */
import { Buffer } from "node:buffer";
import { textRule, unencodable } from "../encodable.js";
import type { StatsdCheck, StatsdEvent, StatsdMetric, StatsdNotice, StatsdSet } from "../events.js";
import { listParams } from "../records.js";
import { Text } from "../scan/text.js";
import { TYPE_CODES } from "./fields.js";
import { hasPlainHead } from "./head.js";

type Unlabelled<T> = T extends unknown ? Omit<T, "format"> : never;

const NAME_RULE = "a name without : , | or a line break, not opening with _e{";
const metricName = textRule(NAME_RULE, /^$|^_e\{|^\ufeff|[:|\0\r\n]/);
const member = textRule("non-empty text without | or a line break", /^$|[|\0\r\n]/);
const tagName = textRule("text without : , | or a line break", /[:,|\0\r\n]/);
const tagValue = textRule("text without , | or a line break", /[,|\0\r\n]/);
const extensionName = textRule("text without : | or a line break, not opening with #", /^#|[:|\0\r\n]/);
const extensionValue = textRule("text without | or a line break", /[|\0\r\n]/);
const title = textRule("non-empty text without a backslash before n", /^$|\\n/);
const noticeText = textRule("text without a backslash before n, or a CR or NUL at its end", /\\n|[\0\r]$/);
const checkText = textRule(
  "text without a backslash before n, m\\:, a | before a field's prefix, or a CR or NUL at its end",
  /\\n|m\\:|\|(?:#|c:|e:|card:)|[\0\r]$/,
);

/**
 * Writes an event as a StatsD line, with DogStatsD's tags. A gauge set below zero takes two lines, the first
 * of which sets it to zero: alone, the minus sign would make it a change. A name is written as it is, so
 * `jobs;dc=ams` sends Graphite's tags.
 *
 * @throws RangeError for a field that a line cannot hold, such as a tag with a `|`.
 * @example
 * encodeStatsd({ name: "logins", type: "counter", values: [1], tags: { app: "web" } }); // logins:1|c|#app:web
 */
export function encodeStatsd(event: Unlabelled<StatsdEvent>): string {
  if (event.type === "event") return writeNotice(event);
  if (event.type === "check") return writeCheck(event);
  if (!Object.hasOwn(TYPE_CODES, event.type)) {
    throw unencodable("type", `one of ${Object.keys(TYPE_CODES).join(", ")}, event, check`, event.type);
  }
  const { sampleRate } = event;
  if (sampleRate !== undefined && !(Number.isFinite(sampleRate) && sampleRate > 0 && sampleRate <= 1)) {
    throw unencodable("sampleRate", "a number above 0 and at most 1", sampleRate);
  }
  if (Object.keys(event.extensions ?? {}).some((key) => key.startsWith("@"))) {
    throw unencodable("a metric's extensions", "without @, which opens a sample rate", event.extensions);
  }
  const name = metricName("name", event.name);
  const rest = `|${TYPE_CODES[event.type]}${sampleRate === undefined ? "" : `|@${sampleRate}`}${writeOptional(event)}`;
  const values = event.type === "set" ? [writeMember(event)] : writeNumbers(event);
  return values.map((value) => writeMetric(name, `:${value}${rest}`)).join("\n");
}

function writeMetric(name: string, rest: string): string {
  // A comma in brackets, as in `cell[2,3]`, opens no tags.
  if (name.includes(",") && !hasPlainHead(Text.of(name + rest))) throw unencodable("name", NAME_RULE, name);
  return name + rest;
}

function writeMember({ values }: Unlabelled<StatsdSet>): string {
  if (!Array.isArray(values) || values.length !== 1)
    throw unencodable("a set's values", "one string", values);
  return member("a set's value", values[0]);
}

/** The value field of each line. */
function writeNumbers({ type, values, delta }: Unlabelled<StatsdMetric>): string[] {
  if (!Array.isArray(values) || values.length === 0 || !values.every(Number.isFinite)) {
    throw unencodable("values", "one or more finite numbers", values);
  }
  const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);
  const plus = type === "gauge" && delta ? "+" : "";
  const packed = values.map((value) => `${isNegative(value) ? "-" : plus}${Math.abs(value)}`).join(":");
  if (type !== "gauge" || delta || !values.every(isNegative)) return [packed];
  return values.flatMap((value) => ["0", `-${Math.abs(value)}`]);
}

function writeNotice(event: Unlabelled<StatsdNotice>): string {
  const name = escapeLines(title("name", event.name));
  const text = escapeLines(noticeText("message", event.message));
  return `_e{${Buffer.byteLength(name)},${Buffer.byteLength(text)}}:${name}|${text}${writeOptional(event)}`;
}

function writeCheck(event: Unlabelled<StatsdCheck>): string {
  const { status, message, extensions = {} } = event;
  if (![0, 1, 2, 3].includes(status)) throw unencodable("status", "0, 1, 2 or 3", status);
  if (Object.hasOwn(extensions, "m"))
    throw unencodable("a check's extensions", "without m, its message", extensions);
  const last = message === undefined ? "" : `|m:${escapeLines(checkText("message", message))}`;
  return `_sc|${member("name", event.name)}|${status}${writeOptional(event)}${last}`;
}

function writeOptional({ tags, extensions }: Unlabelled<StatsdEvent>): string {
  const list = listParams(tags).map(([name, value]) => {
    const bare = value === "" && name !== "";
    const written = tagName("a tag's name", name).replace(/^#/, "##");
    return written + (bare ? "" : `:${tagValue("a tag's value", value)}`);
  });
  const others = listParams(extensions).map(([name, value]) => {
    const colon = name === "T" && /^\d+$/.test(value) ? "" : ":";
    return `|${extensionName("an extension's name", name)}${colon}${extensionValue("an extension's value", value)}`;
  });
  return (list.length === 0 ? "" : `|#${list.join(",")}`) + others.join("");
}

function escapeLines(text: string): string {
  return text.replaceAll("\n", "\\n");
}
