import type { Params } from "./events.js";

/** Assigns a property that a sender named. Plain assignment to `__proto__` would change the prototype. */
export function setOwn<T>(record: Record<string, T>, name: string, value: T): void {
  if (name in Object.prototype) {
    Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
  } else {
    record[name] = value;
  }
}

/** Reads a property that a sender named, so that `constructor` is absent until it is sent. */
export function getOwn<T>(record: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Adds a value, and keeps the earlier ones of the same name. */
export function addParam(params: Params, name: string, value: string): void {
  const earlier = getOwn(params, name);
  if (Array.isArray(earlier)) earlier.push(value);
  else setOwn(params, name, earlier === undefined ? value : [earlier, value]);
}
