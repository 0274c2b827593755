/** Control characters, line separators, and marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const LONGEST_SHOWN = 80;

/** Escapes whatever could break a log line or drive a terminal. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (mark) => SHORT_ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A value as an error message shows it: short, and on one line. */
export function shown(value: unknown): string {
  switch (typeof value) {
    case "string":
      return printable(
        JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value),
      );
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object":
      if (value === null) return "null";
      if (value instanceof Promise) return "a promise (is an await missing?)";
      return Array.isArray(value) ? "an array" : "an object";
    default:
      return printable(String(value));
  }
}

/** The message of whatever was thrown, on one line. */
export function causeOf(error: unknown): string {
  const message = (error as { readonly message?: unknown } | null | undefined)?.message ?? error;
  return typeof message === "string" ? printable(message) : shown(message);
}

/** Gives a process warning, or a console warning where there is no process. */
export function warn(message: string, code: string): void {
  const host = globalThis.process as Partial<NodeJS.Process> | undefined;
  if (host?.emitWarning) host.emitWarning(message, { type: "GopipesWarning", code });
  else console.warn(`GopipesWarning: ${message}`);
}
