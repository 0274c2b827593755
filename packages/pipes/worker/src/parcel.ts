// What crosses between threads. Values are serialized here rather than by `postMessage`, so that one
// that cannot cross costs only itself, and a Buffer stays a Buffer and leaves its pool behind.
import { deserialize, serialize } from "node:v8";
import type { MessagePort } from "node:worker_threads";

/** A thread's first message. As `workerData`, the user's module would take it for its own. */
export interface ThreadData {
  readonly moduleUrl: string;
  /** Not `parentPort`, which the user's module may write to. */
  readonly port: MessagePort;
}

export interface Request {
  readonly items: Uint8Array;
  /** The indexes of the items that could not be packed. */
  readonly missing: ReadonlySet<number>;
  /** Whether an error fails the pipe, so that the items after it need no call. */
  readonly stopsAtError: boolean;
}

export interface Reply {
  readonly results: Uint8Array;
  /** By index, the items that have no result: `undefined` for `SKIP`, or else a packed error. */
  readonly exceptions: Map<number, Uint8Array | undefined>;
  /** Milliseconds spent on the batch. */
  readonly elapsed: number;
}

/** In place of a reply, the packed error for which the thread is of no use. */
export interface Failure {
  readonly failure: Uint8Array;
}

/** A value that cannot be serialized is reported to `onRefused`, and `undefined` keeps its place. */
export function pack(
  values: readonly unknown[],
  onRefused: (index: number, error: unknown) => void,
): Uint8Array {
  try {
    return serialize(values);
  } catch {
    return serialize(values.map((value, index) => portable(value, (error) => onRefused(index, error))));
  }
}

export function unpack(bytes: Uint8Array): unknown[] {
  return deserialize(bytes) as unknown[];
}

/** Serializing keeps only an error's message, stack and cause, so its name and fields such as `code` go beside it. */
export function packError(error: unknown): Uint8Array {
  if (!(error instanceof Error)) return serialize([portable(error, (refusal) => refusal), []]);
  for (const one of [error, error.cause]) if (one instanceof Error) shortenUrls(one);
  const fields = [["name", error.name], ...Object.entries(error)].filter((field) =>
    portable(field, () => {}),
  );
  const bare = (): Error => Object.assign(new Error(error.message), { stack: error.stack });
  return serialize([error instanceof DOMException ? bare() : portable(error, bare), fields]);
}

/** A stack, or a message that names the importing module, can quote the URL that holds the thread's whole code. */
function shortenUrls(error: Error): void {
  for (const field of ["message", "stack"] as const) {
    const text: unknown = error[field];
    if (typeof text === "string" && text.includes("sourceURL%3Dgopipes"))
      Reflect.set(error, field, text.replaceAll(/data:text\/javascript,[^\s:]*%0A/g, "WorkerPipe's thread"));
  }
}

export function unpackError(bytes: Uint8Array): unknown {
  const [error, fields] = unpack(bytes) as [unknown, [string, unknown][]];
  for (const [key, value] of fields) {
    Object.defineProperty(error, key, {
      value,
      writable: true,
      configurable: true,
      enumerable: key !== "name",
    });
  }
  return error;
}

function portable(value: unknown, instead: (error: unknown) => unknown): unknown {
  try {
    serialize(value);
    return value;
  } catch (error) {
    return instead(error);
  }
}
