import { causeOf } from "@gopipes/core/author";
import { keyOf, rightsFor } from "./script.js";

export interface Fault {
  /** The cause, and what to do. */
  readonly text: string;
  /** Faults of one kind have the same advice. */
  readonly advice: string;
  /** Whether Redis answered, with an error. */
  readonly refused: boolean;
  /** Whether it should pass by itself. */
  readonly passing: boolean;
}

const PASSING = /^(LOADING|BUSY|CLUSTERDOWN|TRYAGAIN) /;

const adviceFor = (id: string): [RegExp, string][] => [
  [/^(NOAUTH|WRONGPASS) /, "give the right user and password in the URL, or the password in REDISCLI_AUTH"],
  [/^NOPERM |can't run this command|ACL failure/, `give the user these rights: ${rightsFor(id)}`],
  [/^(MOVED|ASK) /, "another node of this cluster has the key: give --redis that node"],
  [/SELECT is not allowed in cluster mode/, "leave /DB out of the URL"],
  [/DB index is out of range/, "give a lower /DB in the URL"],
  [/\b(READONLY|MASTERDOWN) /, "give --redis the primary, not a replica"],
  [/\bOOM /, "free some memory in Redis, or raise its maxmemory"],
  [/\bWRONGTYPE /, `something else uses the key ${keyOf(id)}: delete it, or give another --redis-key`],
  [PASSING, "wait until Redis is ready"],
];

export function faultOf(thrown: unknown, id: string): Fault {
  // A host with several addresses fails with an error for each, and no message of its own.
  const error: unknown = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
  const refused = error instanceof Error && error.name === "ReplyError";
  const cause = causeOf(error)
    // A server that does not know AUTH repeats its arguments, or as much of them as fits.
    .replace(/, with args beginning with.*/, "")
    .replace(/ script: \w{40}.*/, "")
    .replace(/\.$/, "");
  const advice = refused
    ? (adviceFor(id).find(([pattern]) => pattern.test(cause))?.[1] ?? "check Redis's settings and its log")
    : "check that Redis runs there and can be reached";
  return { text: `${cause}; ${advice}`, advice, refused, passing: PASSING.test(cause) };
}
