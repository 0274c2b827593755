import { isScanned, type ScannedMetric, scannedMetric } from "@gopipes/codecs";
import { refuse } from "@gopipes/core/author";
import { KEY } from "./byte-cache.js";
import { isMetricType, type Metric } from "./events.js";

/** What a metric adds to its series. A scanned one leaves a key in `KEY`, by which its series can be found again. */
export type Figures = ScannedMetric | (Metric & { readonly keyLength?: undefined });

/** What says which series a metric is of. */
export function identityOf(item: unknown): Pick<Metric, "name" | "tags"> {
  return (isScanned(item) ? item.toJSON() : item) as Metric;
}

/** The figures of an item that is a metric. Throws for one that no decoder would give, as it could spoil its series. */
export function figuresOf(item: unknown): Figures | undefined {
  if (isScanned(item)) return scannedMetric(item, KEY);
  const metric = item as Metric | null | undefined;
  if (metric?.format !== "statsd" || !isMetricType(metric.type)) return undefined;
  const { name, type, values, sampleRate = 1 } = metric;
  if (typeof name !== "string" || name === "") refuse("A metric's name", "a string that is not empty", name);
  if (!Array.isArray(values) || values.length === 0)
    refuse("A metric's values", "an array of 1 or more", values);
  if (type === "set") {
    if (values.length > 1 || typeof values[0] !== "string") refuse("A set's values", "one string", values);
  } else {
    for (const value of values)
      if (!Number.isFinite(value)) refuse("A metric's value", "a finite number", value);
  }
  if (!(sampleRate > 0 && sampleRate <= 1))
    refuse("A metric's sampleRate", "above 0 and at most 1", sampleRate);
  // An event of the user's may have a `keyLength` of its own.
  return "keyLength" in metric ? { ...metric, keyLength: undefined } : metric;
}
