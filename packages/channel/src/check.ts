// Argument checks. `name` reads as the subject of a sentence, such as "BufferPipe size".
import type { Clock } from "./clock.js";
import { shown } from "./text.js";

export interface Bounds {
  readonly min: number;
  readonly max?: number;
  /** Whether `Infinity` is accepted. */
  readonly infinite?: boolean;
}

/** Throws the error for an argument that is not what it should be. */
export function refuse(name: string, accepted: string, value: unknown): never {
  const Fault = typeof value === "number" ? RangeError : TypeError;
  throw new Fault(`${name} must be ${accepted}, got ${shown(value)}`);
}

export function checkInteger(name: string, value: number, bounds: Bounds): number {
  return isWithin(value, bounds, Number.isInteger)
    ? value
    : refuse(name, describe("an integer", bounds), value);
}

export function checkNumber(name: string, value: number, bounds: Bounds): number {
  return isWithin(value, bounds, Number.isFinite) ? value : refuse(name, describe("a number", bounds), value);
}

/** A length of time above zero. */
export function checkDuration(name: string, value: number, { infinite = false } = {}): number {
  if (isWithin(value, { min: Number.MIN_VALUE, infinite }, Number.isFinite)) return value;
  return refuse(name, `a number of milliseconds above 0${infinite ? ", or Infinity" : ""}`, value);
}

export function checkFunction<F>(name: string, value: F): F {
  return typeof value === "function" ? value : refuse(name, "a function", value);
}

export function checkText(name: string, value: string): string {
  return typeof value === "string" && value !== ""
    ? value
    : refuse(name, "a string that is not empty", value);
}

export function checkBoolean(name: string, value: boolean): boolean {
  return typeof value === "boolean" ? value : refuse(name, "true or false", value);
}

export function checkChoice<const C extends string>(name: string, value: C, choices: readonly C[]): C {
  return choices.includes(value) ? value : refuse(name, `one of ${choices.map(shown).join(", ")}`, value);
}

export function checkObject<O>(name: string, value: O): O {
  return typeof value === "object" && value !== null ? value : refuse(name, "an object", value);
}

export function checkSignal(name: string, value: AbortSignal): AbortSignal {
  return hasMethods(value, "addEventListener") ? value : refuse(name, "an AbortSignal", value);
}

export function checkClock(name: string, value: Clock): Clock {
  return hasMethods(value, "now", "wallTime", "setTimer")
    ? value
    : refuse(name, "a Clock, with now(), wallTime() and setTimer()", value);
}

export function hasMethods(value: unknown, ...names: PropertyKey[]): boolean {
  const methods = Object(value) as Record<PropertyKey, unknown>;
  return names.every((name) => typeof methods[name] === "function");
}

function isWithin(value: number, bounds: Bounds, isOfKind: (value: unknown) => boolean): boolean {
  if (value === Infinity) return bounds.infinite === true;
  return isOfKind(value) && value >= bounds.min && value <= (bounds.max ?? Infinity);
}

function describe(kind: string, { min, max, infinite }: Bounds): string {
  const range = max === undefined ? `of ${min} or more` : `from ${min} to ${max}`;
  return `${kind} ${range}${infinite ? ", or Infinity" : ""}`;
}
