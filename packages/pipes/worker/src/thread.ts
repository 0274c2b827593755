// What runs on each thread: the user's function, on one batch at a time.
// It imports no other package, so that a thread starts quickly.
import { pack, packError, type Reply, type Request, unpack } from "./parcel.js";

type Convert = (item: unknown) => unknown;

const SKIP = Symbol.for("gopipes.skip");

let convert: Convert | undefined;

async function load(moduleUrl: string): Promise<Convert> {
  const { default: exported } = (await import(moduleUrl).catch((cause: unknown) => {
    throw new Error(`WorkerPipe could not load ${moduleUrl}: ${String(cause)}`, { cause });
  })) as { readonly default?: unknown };
  if (typeof exported === "function") return exported as Convert;
  throw new TypeError(
    `The default export of WorkerPipe's module must be a function, got ${typeof exported} from ${moduleUrl}`,
  );
}

export default async function convertBatch({
  moduleUrl,
  items,
  missing,
  stopsAtError,
}: Request): Promise<Reply> {
  convert ??= await load(moduleUrl);
  const start = performance.now();
  const exceptions: Reply["exceptions"] = new Map();
  const values = unpack(items);
  let stopped = false;
  for (const [index, value] of values.entries()) {
    values[index] = undefined;
    stopped ||= stopsAtError && missing.has(index);
    if (stopped || missing.has(index)) continue;
    try {
      const returned = convert(value);
      const result = typeof returned === "object" ? await (returned as PromiseLike<unknown>) : returned;
      if (result === SKIP) exceptions.set(index, undefined);
      else values[index] = result;
    } catch (error) {
      exceptions.set(index, packError(error));
      stopped = stopsAtError;
    }
  }
  const results = pack(values, (index, error) => exceptions.set(index, packError(error)));
  const elapsed = performance.now() - start;
  await flushOutput();
  return { results, exceptions, elapsed };
}

/** The thread may be ended right after its reply, and what the function has printed must not end with it. */
async function flushOutput(): Promise<void> {
  for (const output of [process.stdout, process.stderr]) {
    if (output.writableLength > 0) await new Promise((flushed) => output.write("", flushed));
  }
}
