// What a pipe could leave behind in the process, or use behind its clock's back.
import { existsSync, readdirSync } from "node:fs";

const OPEN_FILES = "/proc/self/fd";

/** Counts the timers, sockets and open files of the process now. The result lists what there is more of since. */
export function watchResources(): () => string[] {
  const before = resources();
  return () => {
    const left = [...before];
    return resources().filter((kind) => !(left.includes(kind) && left.splice(left.indexOf(kind), 1)));
  };
}

function resources(): string[] {
  const files = existsSync(OPEN_FILES) ? readdirSync(OPEN_FILES).map(() => "an open file") : [];
  return [...process.getActiveResourcesInfo().filter((kind) => kind !== "Immediate"), ...files];
}

/** Runs `work`, and lists the global time functions that were called meanwhile, other than by the packages in `except`. */
export async function globalTimeUsedBy(
  work: () => Promise<unknown>,
  except: readonly string[] = [],
): Promise<string[]> {
  const used = new Set<string>();
  const spy = (owner: object, key: string, name: string): (() => void) => {
    const original = Reflect.get(owner, key) as (...args: unknown[]) => unknown;
    const apply = (target: typeof original, self: unknown, args: unknown[]): unknown => {
      const trace = { stack: "" };
      Error.captureStackTrace(trace, apply);
      const caller = trace.stack.split("\n")[1]?.replaceAll("\\", "/") ?? "";
      if (!except.some((library) => caller.includes(`/node_modules/${library}/`))) used.add(name);
      return Reflect.apply(target, self, args);
    };
    Reflect.set(owner, key, new Proxy(original, { apply }));
    return () => Reflect.set(owner, key, original);
  };
  const restorers = [
    spy(globalThis, "setTimeout", "setTimeout"),
    spy(globalThis, "setInterval", "setInterval"),
    spy(Date, "now", "Date.now"),
    spy(performance, "now", "performance.now"),
  ];
  try {
    await work();
  } finally {
    for (const restore of restorers) restore();
  }
  return [...used];
}
