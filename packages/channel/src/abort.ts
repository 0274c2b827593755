// Node warns of a leak past ten listeners on one signal, and a signal is often shared by more
// operations or pipes than that. So each signal gets one listener, which calls all the others.

interface Listening {
  readonly listeners: Set<() => void>;
  /** A closure, since a signal that wraps another calls it with the other as `this`. */
  readonly callAll: () => void;
}

const bySignal = new WeakMap<AbortSignal, Listening>();

/** Calls `listener` when `signal` aborts, unless the function that it returns is called first. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const { listeners, callAll } = bySignal.get(signal) ?? register(signal);
  if (listeners.size === 0) signal.addEventListener("abort", callAll);
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) signal.removeEventListener("abort", callAll);
  };
}

/** A controller whose signal goes to any number of users' callbacks at once. */
export function sharedController(): AbortController {
  const controller = new AbortController();
  const host = globalThis.process as Partial<NodeJS.Process> | undefined;
  host?.getBuiltinModule?.("events").setMaxListeners(Infinity, controller.signal);
  return controller;
}

function register(signal: AbortSignal): Listening {
  const listeners = new Set<() => void>();
  const listening = { listeners, callAll: () => listeners.forEach((listener) => listener()) };
  bySignal.set(signal, listening);
  return listening;
}
