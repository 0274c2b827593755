import type { Params } from "./events.js";
import { isDigit } from "./scan/ascii.js";

const LAST_INDEX = 2 ** 32 - 2;

/** Assigns a property that a sender named. */
export function setOwn<T>(record: Record<string, T>, name: string, value: T): void {
  if (name === "__proto__") {
    // Plain assignment would change the prototype.
    Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
    return;
  }
  if (isDigit(name.charCodeAt(0)) && !(LAST_INDEX in record)) {
    // For the name "1000" V8 would allocate over a thousand slots, unless the object has been seen to be sparse.
    record[LAST_INDEX] = value;
    delete record[LAST_INDEX];
  }
  record[name] = value;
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

/** Every name and value, a repeated name once for each of its values. */
export function listParams(params: Params | undefined): Array<[name: string, value: string]> {
  return Object.entries(params ?? {}).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
}
