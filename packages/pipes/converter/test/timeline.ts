import type { AttemptContext } from "@gopipes/core";
import { GeneratorPipe } from "@gopipes/generator";
import { VirtualClock } from "@gopipes/testing";
import { type ConverterOptions, ConverterPipe } from "../src/index.js";

export const never = () => new Promise<never>(() => {});

export function fail(message = "down"): never {
  throw new Error(message);
}

/** A converter over `items` in virtual time, with what it calls, gives and drops as `WHAT@TIME`. */
export function timeline<T>(
  items: Iterable<T>,
  fn: (item: T, context: AttemptContext, clock: VirtualClock) => unknown,
  options: ConverterOptions<T>,
) {
  const clock = new VirtualClock();
  const [calls, results, drops] = [[], [], []] as [string[], string[], string[]];
  const at = (what: unknown) => `${String(what)}@${clock.now()}`;
  const pipe = ConverterPipe.newWithPipeline(
    GeneratorPipe.from(items, { clock, onDrop() {} }),
    (item, context) => (calls.push(at(item)), fn(item, context, clock)),
    {
      clock,
      onDrop: (item, reason, error) =>
        drops.push(at(`${String(item)} ${reason === "error" ? String(error) : reason}`)),
      ...options,
    },
  );
  void (async () => {
    for await (const result of pipe) results.push(at(result));
  })().catch((error: Error) => results.push(at(error)));
  return { clock, pipe, calls, results, drops };
}
