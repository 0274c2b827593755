import type { Convert } from "./load.js";
import { pack, packError, type Reply, type Request, unpack } from "./parcel.js";

const SKIP = Symbol.for("gopipes.skip");

/** Calls the user's function on each item of a batch, one at a time. */
export async function convertBatch(
  convert: Convert,
  { items, missing, stopsAtError }: Request,
): Promise<Reply> {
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
  return { results, exceptions, elapsed: performance.now() - start };
}
