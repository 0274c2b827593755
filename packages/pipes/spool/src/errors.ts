import { causeOf, isDiskFull, printable } from "@gopipes/core/author";

/** One line that names the spool. It keeps the system's `code`. */
export function spoolError(action: string, dir: string, cause: unknown): Error {
  const { code } = cause as { readonly code?: unknown };
  const why = isDiskFull(cause) ? `its disk is full (${String(code)}); make room there` : causeOf(cause);
  const error = new Error(`cannot ${action} the spool "${printable(dir)}": ${why}`, { cause });
  return typeof code === "string" ? Object.assign(error, { code }) : error;
}

/** `what` is wrong with a spool that held `count` items, if that is known. */
export function damage(what: string, count: number | undefined, advice: string): Error {
  const held = count === undefined ? "an unknown number of items" : count === 1 ? "1 item" : `${count} items`;
  return new Error(`it is damaged: ${what}, and it held ${held}; ${advice}`);
}

export const SALVAGE =
  '"gopipes spool export" writes out what can be read; then move the folder aside, and a new spool is made';
