// A relay must pass on a host or an id that RFC 5424 has no room for. It goes with `_` for each space or control
// character, and again in an element of its own, which only `spacedApp` may follow.
import type { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import type { Header } from "./header.js";

export const EXACT_HEADER = "exactHeader";
export const HEADER_WORDS = ["hostname", "app", "procId", "msgId"] as const;

export function asWord(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/^-?$|[\0- \x7f]/g, "_");
}

/** Gives the header its words as they were before `relaySyslog`, and takes that element away. */
export function restoreWords(text: Text, header: Header, { names, values }: Members): void {
  const id = names.at(-1);
  if (!(id instanceof Span) || !text.equals(id, EXACT_HEADER)) return;
  const params = values.at(-1) as Members;
  const words = new Map<(typeof HEADER_WORDS)[number], string>();
  for (const [index, name] of params.names.entries()) {
    const field = HEADER_WORDS.find((each) => each === text.slice(name));
    const exact = text.slice(params.values[index] as Span | string);
    const written = asWord(exact);
    if (!field || words.has(field) || written === exact || written !== text.slice(header[field] ?? ""))
      return;
    words.set(field, exact);
  }
  if (words.size === 0) return;
  for (const [field, exact] of words) header[field] = exact;
  names.pop();
  values.pop();
}
