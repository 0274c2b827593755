// Node warns of a leak past ten listeners on one signal, and a signal is often shared by more
// operations or pipes than that. So each signal gets one listener, which calls all the others.

const listenersOf = new WeakMap<AbortSignal, Set<() => void>>();

/** Calls `listener` when `signal` aborts, unless the function that it returns is called first. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersOf.get(signal) ?? new Set();
  if (listeners.size === 0) {
    listenersOf.set(signal, listeners);
    signal.addEventListener("abort", callListeners);
  }
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0)
      signal.removeEventListener("abort", callListeners);
  };
}

/** A controller whose signal goes to any number of users' callbacks at once. */
export function sharedController(): AbortController {
  const controller = new AbortController();
  const host = globalThis.process as Partial<NodeJS.Process> | undefined;
  host?.getBuiltinModule?.("events").setMaxListeners(Infinity, controller.signal);
  return controller;
}

function callListeners(this: AbortSignal): void {
  for (const listener of listenersOf.get(this) ?? []) listener();
}
