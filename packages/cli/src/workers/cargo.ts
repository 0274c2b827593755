// What workers are dealt, as records.
import { deserialize, serialize } from "node:v8";
import type { Labelled } from "../ingest/decode.js";
import { type Placing, workersDecode } from "./flags.js";
import type { RecordReader, RecordWriter } from "./records.js";

export interface Cargo<T> {
  pack(item: T, writer: RecordWriter): void;
  /** Reads the current record. */
  unpack(reader: RecordReader): T;
}

// A packet's record has these, then the host in UTF-16, then the data.
const TIME = 0;
const PORT = 8;
const HOST_LENGTH = 10;
const FORMAT = 11;
const HOST = 12;

/** A host goes by its characters, as a call to encode so short a text would cost more than all the rest. */
const PACKETS: Cargo<Labelled> = {
  pack({ data, address: { host, port }, receivedAt, format = 0 }, writer) {
    const start = writer.begin(HOST + 2 * host.length + data.length);
    const { view, buffer } = writer;
    view.setFloat64(start + TIME, receivedAt, true);
    view.setUint16(start + PORT, port, true);
    view.setUint8(start + HOST_LENGTH, host.length);
    view.setUint8(start + FORMAT, format);
    let at = start + HOST;
    for (let index = 0; index < host.length; index++, at += 2)
      view.setUint16(at, host.charCodeAt(index), true);
    buffer.set(data, at);
    writer.end(at + data.length);
  },

  unpack({ records, view, start, end }) {
    const hostSize = 2 * view.getUint8(start + HOST_LENGTH);
    const host = Buffer.from(records, start + HOST, hostSize).toString("utf16le");
    const at = start + HOST + hostSize;
    return {
      address: { host, port: view.getUint16(start + PORT, true) },
      receivedAt: view.getFloat64(start + TIME, true),
      data: Buffer.from(records, at, end - at),
      size: end - at,
      format: view.getUint8(start + FORMAT),
    };
  },
};

/** Not JSON, which would lose a bigint. */
const EVENTS: Cargo<unknown> = {
  pack(event, writer) {
    const bytes = serialize(event);
    const start = writer.begin(bytes.length);
    writer.end(start + bytes.copy(writer.buffer, start));
  },

  unpack: ({ records, start, end }): unknown => deserialize(new Uint8Array(records, start, end - start)),
};

export function cargoFor(flags: Placing): Cargo<unknown> {
  return workersDecode(flags) ? PACKETS : EVENTS;
}
