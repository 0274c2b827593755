// The server's error codes, as listed in its errors.json. Its own words seldom name the cause or the cure.

export const ACCOUNT_FULL = 10_002;
export const SERVER_FULL = 10_023;
export const STORE_FAILED = 10_077;
/** A message with this id is on its way into the stream, and may not arrive. */
export const ID_IN_PROCESS = 10_158;
/** A message, and headers, over the stream's limit. */
export const TOO_LARGE: readonly unknown[] = [10_054, 10_097];

export const HOW_TO_GET_A_LEADER =
  "start the cluster's servers that are down, or if they have reached max_file_store, raise it and restart them";
const START_ITS_SERVER = "start the cluster's server that holds it";
const MAKE_ROOM = "raise the storage limit of the server or the account, or delete a stream";
const OTHER_STREAM = "change that stream's subjects, or choose another subject";
const ONE_GROUP = "a stream with workqueue retention has one group for a subject, so join that group";

interface Meaning {
  /** Whether waiting may mend it, where the status says otherwise. */
  readonly passes?: boolean;
  readonly advice?: string;
}

const MEANINGS = new Map<number, Meaning>([
  [ACCOUNT_FULL, { passes: true, advice: MAKE_ROOM }],
  // No server can take a new stream, as in a cluster that is still forming.
  [10_005, { passes: true, advice: "start the cluster's servers, or raise their max_file_store" }],
  [10_008, { advice: HOW_TO_GET_A_LEADER }],
  [10_026, { advice: "delete a group, or raise max_consumers of the stream or the account" }],
  [10_027, { advice: "delete a stream, or raise the account's max_streams" }],
  [10_039, { passes: false, advice: "enable it in the account's settings, or sign in to another" }],
  [10_047, { advice: MAKE_ROOM }],
  // Settings that are not valid.
  [10_052, { passes: false }],
  [10_058, { advice: "add the subject to that stream, or choose another subject" }],
  // The stream was deleted between two requests.
  [10_059, { passes: true }],
  [10_065, { advice: OTHER_STREAM }],
  [10_099, { advice: ONE_GROUP }],
  [10_100, { advice: ONE_GROUP }],
  [10_109, { advice: OTHER_STREAM }],
  [10_113, { advice: "make the stream yourself, with max_bytes and discard: new" }],
  [10_118, { advice: START_ITS_SERVER }],
  [10_119, { advice: START_ITS_SERVER }],
  [10_120, { advice: "make the stream yourself, with a number of replicas that the account allows" }],
]);
const TOO_MANY_REQUESTS = 429;

/** As in HTTP, a status from 500 is as a rule the server's trouble, and a lower one the request's. */
export function codeMayPass(code: number, status: number): boolean {
  return MEANINGS.get(code)?.passes ?? (status >= 500 || status === TOO_MANY_REQUESTS);
}

export function withAdvice(code: number, description: string): string {
  const advice = MEANINGS.get(code)?.advice;
  return advice ? `${description}; ${advice}` : description;
}
