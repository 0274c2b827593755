// Numbers as the page writes them. Formats are made on first use, as each costs milliseconds.
let formats: Record<"whole" | "small" | "short", Intl.NumberFormat> | undefined;

function format(kind: "whole" | "small" | "short", value: number): string {
  formats ??= {
    whole: new Intl.NumberFormat("en", { maximumFractionDigits: 0 }),
    small: new Intl.NumberFormat("en", { maximumSignificantDigits: 2 }),
    short: new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }),
  };
  return formats[kind].format(value);
}

/** Exact up to ten million. */
export function count(value: number): string {
  return format(value < 1e7 ? "whole" : "short", value);
}

/** A trickle is never rounded to 0. */
export function rate(value: number): string {
  return format(value < 10 ? "small" : value < 1e5 ? "whole" : "short", value);
}
