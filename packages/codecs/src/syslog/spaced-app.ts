// RFC 5424 has no room for a space in an app. Such a name goes with `_` for each, and again in a last element of its own.
import type { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";
import type { Header } from "./header.js";

export const SPACED_APP = "spacedApp";

export function withoutSpaces(app: string): string {
  return app.replaceAll(" ", "_");
}

/** Gives the header its app as it was before `encodeSyslog`, and takes that element away. */
export function restoreApp(text: Text, header: Header, { names, values }: Members): void {
  const id = names.at(-1);
  if (!(id instanceof Span) || !text.equals(id, SPACED_APP)) return;
  const params = values.at(-1) as Members;
  if (params.names.length !== 1 || text.slice(params.names[0]!) !== "name") return;
  const app = text.slice(params.values[0] as Span | string);
  if (!app.includes(" ") || withoutSpaces(app) !== text.slice(header.app ?? "")) return;
  header.app = app;
  names.pop();
  values.pop();
}
