import { getSystemErrorMap } from "node:util";
import { causeOf, printable } from "@gopipes/core/author";

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function lacksDescriptors(error: unknown): boolean {
  return codeOf(error) === "EMFILE" || codeOf(error) === "ENFILE";
}

/** One line that says what could not be done and why. It keeps the system's `code`. */
export function fileError(action: string, cause: unknown, advice?: string): Error {
  const { errno = 0, code } = cause as NodeJS.ErrnoException;
  const known = getSystemErrorMap().get(errno);
  const why = known ? `${known[1]} (${known[0]})` : causeOf(cause);
  const message = `cannot ${printable(action)}: ${why}${advice ? `; ${advice}` : ""}`;
  return Object.assign(new Error(message, { cause }), { code });
}
