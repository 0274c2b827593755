// A line costs by the number of pieces that it is joined from. So a text's closing quote is written with the
// next name, and what an event shares with the one before is not written again.
import { types } from "node:util";
import { escape, quote } from "./json/escape.js";

const MAX_DEPTH = 1000;

/** What comes before a member: the start of the object, the end of a text, or the end of another value. */
type Lead = "{" | '",' | ",";

/** The way into a text member, such as `","app":"`. */
interface Joint {
  readonly lead: Lead;
  readonly name: string;
  readonly json: string;
}

/** How a recent event began, up to one of its texts. `next` goes one text further. */
interface Opening {
  readonly name: string;
  readonly value: string;
  readonly json: string;
  next: Opening | undefined;
}

/** By the member's place in the event. */
const joints: Joint[] = [];
const MOST_JOINTS = 32;
const start: Opening = { name: "", value: "", json: "", next: undefined };

/**
 * Writes an event as one line of JSON, without the newline. Nothing in it can break the line or drive a
 * terminal. It takes whatever `JSON.stringify` takes, and writes a `bigint` as its digits.
 *
 * @throws TypeError if the event contains itself, or is a value that JSON leaves out, such as `undefined`.
 * @example
 * formatEvent({ id: 9007199254740993n }); // {"id":9007199254740993}
 */
export function formatEvent(event: unknown): string {
  const line = write(event, "", 0);
  if (line === undefined)
    throw new TypeError(`an event must be a value that JSON can hold, got ${typeof event}`);
  return line;
}

function write(value: unknown, key: string | number, depth: number): string | undefined {
  if (hasToJson(value)) value = value.toJSON(String(key));
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return writeNumber(value);
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (depth >= MAX_DEPTH) {
    throw new TypeError(`an event must not contain itself or nest more than ${MAX_DEPTH} levels deep`);
  }
  if (Array.isArray(value)) return writeArray(value, depth + 1);
  if (value.constructor !== Object && types.isBoxedPrimitive(value))
    return write(value.valueOf(), key, depth + 1);
  return writeObject(value as Record<string, unknown>, depth + 1);
}

function hasToJson(value: unknown): value is { toJSON(key: string): unknown } {
  return (
    typeof value === "object" &&
    value !== null &&
    typeof (value as { toJSON?: unknown }).toJSON === "function"
  );
}

function writeNumber(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? String(value) : "null";
}

function writeArray(items: unknown[], depth: number): string {
  let json = "[";
  for (let index = 0; index < items.length; index++) {
    json += (index === 0 ? "" : ",") + (write(items[index], index, depth) ?? "null");
  }
  return json + "]";
}

function writeObject(object: Record<string, unknown>, depth: number): string {
  let json = "";
  let lead: Lead = "{";
  let place = depth === 1 ? 0 : MOST_JOINTS;
  let opening = depth === 1 ? start : undefined;
  for (const name in object) {
    // V8 compiles this spelling away inside a for-in, and not Object.hasOwn.
    if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
    const value = object[name];
    if (typeof value !== "string") {
      const member = write(value, name, depth);
      if (member === undefined) continue;
      json += `${lead}${quote(name)}:${member}`;
      lead = ",";
      opening = undefined;
      continue;
    }
    const known = opening?.next;
    if (known !== undefined && known.name === name && known.value === value) {
      json = known.json;
      opening = known;
    } else {
      json = json + joint(place, lead, name) + escape(value);
      if (opening !== undefined) opening.next = { name, value, json, next: undefined };
      opening = undefined;
    }
    place++;
    lead = '",';
  }
  return json + (lead === '",' ? '"}' : lead === "," ? "}" : "{}");
}

function joint(place: number, lead: Lead, name: string): string {
  const known = place < joints.length ? joints[place] : undefined;
  if (known !== undefined && known.name === name && known.lead === lead) return known.json;
  if (place >= MOST_JOINTS) return `${lead}${quote(name)}:"`;
  // Joining gives a flat string, where a template would give pieces to be walked for every line.
  const json = [lead, quote(name), ':"'].join("");
  joints[place] = { lead, name, json };
  return json;
}
