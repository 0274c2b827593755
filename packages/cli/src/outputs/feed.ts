// The stage that makes what an output takes, of whatever the chain before it gives.
import { inspect } from "node:util";
import { formatEvent, isScanned, parseJson, type ScannedEvent } from "@gopipes/codecs";
import { ConverterPipe } from "@gopipes/converter";
import type { DropReason, Pipeline, SKIP } from "@gopipes/core";
import { causeOf, type LastPipe } from "@gopipes/core/author";
import { type Line, lineOf } from "../output.js";
import { stage } from "../stage.js";
import type { Feed, Setting } from "./output.js";

/** Workers give `lines`, and a spool that keeps ids gives `identified` events. */
export type Form = "events" | "lines" | "identified";

interface Identified {
  readonly event: unknown;
  readonly id: string;
}

type Keeping = Pick<Setting, "rejects" | "comesAgain">;

const SLAB_SIZE = 64 * 1024;
/** `JSON.parse` would round an integer this long. */
const LONG_NUMBER = /\d{16}/;

export function identify(event: unknown, id: string): Identified {
  return { event, id };
}

export class EventFeed implements Feed {
  /** The stage that it has added, if one was needed. */
  stage: LastPipe | undefined;
  readonly #items: Pipeline<unknown>;
  readonly #form: Form;
  readonly #name: string;
  readonly #keeping: Keeping | undefined;

  /** With `keeping`, an event that cannot be formatted goes to its rejects. */
  constructor(items: Pipeline<unknown>, form: Form, name: string, keeping?: Keeping) {
    this.#keeping = keeping;
    this.#items = items;
    this.#form = form;
    this.#name = name;
  }

  get hasIds(): boolean {
    return this.#form === "identified";
  }

  lines(): Pipeline<Line | Uint8Array> {
    return this.#form === "lines" ? (this.#items as Pipeline<Uint8Array>) : this.#convertEvents(lineOf);
  }

  bytes(): Pipeline<Uint8Array> {
    if (this.#form === "lines") return this.#items as Pipeline<Uint8Array>;
    const write = slabWriter();
    return this.#convertEvents((event) =>
      isScanned(event) ? write(event) : Buffer.from(formatEvent(event)),
    );
  }

  map<T>(make: (event: unknown, line: () => Line | Uint8Array, id?: string) => T | typeof SKIP): Pipeline<T> {
    if (this.#form === "lines") return this.#convert((line: Uint8Array) => make(eventIn(line), () => line));
    return this.#convertEvents((event, id) =>
      make(isScanned(event) ? event.toJSON() : event, () => lineOf(event), id),
    );
  }

  #convertEvents<T>(convert: (event: unknown, id?: string) => T | typeof SKIP): Pipeline<T> {
    return this.#form === "identified"
      ? this.#convert(({ event, id }: Identified) => convert(event, id))
      : this.#convert((event) => convert(event));
  }

  #convert<In, Out>(convert: (item: In) => Out | typeof SKIP): Pipeline<Out> {
    const filtered = "this output does not carry events of that kind";
    const pipe = ConverterPipe.newWithPipeline(
      this.#items as Pipeline<In>,
      convert,
      stage(this.#name, { filtered }, (item, reason, error) => this.#keep(item, reason, error)),
    );
    this.stage = pipe;
    return pipe as Pipeline<Out>;
  }

  #keep(item: unknown, reason: DropReason, error: unknown): Promise<void> | undefined {
    const { rejects, comesAgain = false } = this.#keeping ?? {};
    if (reason !== "error" || !rejects) return undefined;
    const event = this.hasIds ? (item as Identified).event : item;
    const message = this.#form === "lines" ? Buffer.from(item as Uint8Array).toString() : textOf(event);
    return rejects.keep({ rejected: causeOf(error), message }, comesAgain);
  }
}

function textOf(event: unknown): string {
  try {
    return formatEvent(event);
  } catch {
    return inspect(event, { breakLength: Infinity, depth: 8 });
  }
}

function eventIn(line: Uint8Array): unknown {
  const text = Buffer.from(line.buffer, line.byteOffset, line.length).toString();
  const [exact] = LONG_NUMBER.test(text) ? parseJson(line) : [];
  return exact && "data" in exact ? exact.data : JSON.parse(text);
}

/** Lines share their buffers, as making one for each would cost more than the line. */
function slabWriter(): (event: ScannedEvent) => Uint8Array {
  let view = new DataView(new ArrayBuffer(0));
  let start = 0;
  return (event) => {
    let end = event.writeTo(view, start);
    while (end > view.byteLength) {
      view = new DataView(new ArrayBuffer(SLAB_SIZE + end - start));
      end = event.writeTo(view, (start = 0));
    }
    const line = Buffer.from(view.buffer, start, end - start);
    start = end;
    return line;
  };
}
