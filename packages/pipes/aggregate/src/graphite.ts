// Graphite's tagged plain text. What carbon would refuse or misread is written as %XX, so two series never become one.
import { Buffer } from "node:buffer";
import { KeyedQueue, refuse } from "@gopipes/core/author";
import { isMetricEvent, isSummaryType, type MetricEvent, type MetricType } from "./events.js";
import { shortened } from "./shortened.js";
import { BARE, listTags, type Tag } from "./tags.js";

/** Gives an event's lines, without newlines. It throws for what is not a metric event, or is too long for carbon. */
export type GraphiteEncoder = (event: MetricEvent) => string[];

const FIGURES = ["count", "sum", "min", "max", "p50", "p90", "p95", "p99"] as const;
const TYPE_TAG = "metric_type";
/** Carbon closes the connection at a longer line. */
const MAX_LINE_BYTES = 16_384;
const MOST_NAMES = 200_000;

// A path that ends in `"}` is read in another syntax. A name becomes a file's path, with a folder for each dot.
const UNFIT_IN_NAME = /[\p{C}\p{Z}%;"/\\]|^[~.]|\.(?=\.|$)/gu;
const UNFIT_IN_TAG = /[\p{C}\p{Z}%;"!^=]/gu;
const UNFIT_IN_VALUE = /[\p{C}\p{Z}%;",]|^~|^_$/gu;
/** Tags that would replace the name or our own tag get a `_` in front, and so do those that they would then equal. */
const RESERVED_TAG = /^_*(?:name|__name__|metric_type|)$/;

/**
 * Makes the function that writes metric events as `name;tag=value 1.5 1700000000`. If two types have one name, the
 * first that it sees keeps it, and the other gets the tag `metric_type`.
 *
 * @example
 * const lines = FlatMapPipe.newWithPipeline(metrics, createGraphiteEncoder());
 */
export function createGraphiteEncoder(): GraphiteEncoder {
  const owners = new KeyedQueue<string, MetricType>();
  const owns = (name: string, type: MetricType): boolean => {
    const owner = owners.remove(name) ?? type;
    if (owners.size === MOST_NAMES) owners.shift();
    owners.push(name, owner);
    return owner === type;
  };

  return (event) => {
    if (!isMetricEvent(event)) refuse("An event for Graphite", "a metric event", event);
    const { name, type, timestamp } = event;
    if (typeof name !== "string" || name === "")
      refuse("A metric's name", "a string that is not empty", name);
    const seconds = Math.floor(Date.parse(timestamp) / 1000);
    if (!(seconds >= 0)) refuse("A metric's timestamp", "ISO 8601, and from 1970 on", timestamp);
    const stem = name.replace(UNFIT_IN_NAME, escape);
    const tags = listTags(event.tags).map(tagText).join("");
    const figures = figuresOf(event);
    const room = MAX_LINE_BYTES - `.count;${TYPE_TAG}=distribution ${-Number.MAX_VALUE} ${seconds}\n`.length;
    const size = Buffer.byteLength(stem + tags);
    if (size > room) throw new RangeError(`a metric's name and tags must fit in ${room} bytes, got ${size}`);

    const ownsAll = figures.filter(([suffix]) => !owns(shortened(stem + suffix), type)).length === 0;
    const rest = ownsAll ? tags : `${tags};${TYPE_TAG}=${type}`;
    return figures.map(([suffix, value]) => `${stem}${suffix}${rest} ${value} ${seconds}`);
  };
}

function figuresOf(event: MetricEvent): [suffix: string, value: number][] {
  const fields = isSummaryType(event.type) ? FIGURES : (["value"] as const);
  return fields.map((field): [string, number] => {
    const value = (event as unknown as Record<string, number>)[field]!;
    if (!Number.isFinite(value)) refuse(`A metric's ${field}`, "a finite number", value);
    return [field === "value" ? "" : `.${field}`, value];
  });
}

function tagText([name, values]: Tag): string {
  const tag = RESERVED_TAG.test(name) ? `_${name}` : name.replace(UNFIT_IN_TAG, escape);
  return `;${tag}=${values.map((value) => value.replace(UNFIT_IN_VALUE, escape) || BARE).join(",")}`;
}

function escape(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}
