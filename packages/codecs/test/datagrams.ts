import { basename } from "node:path";
import { datagramsLike } from "@gopipes/test-support/datagrams";
import { createDecoder, type Format, type SyslogEvent } from "../src/index.js";

export const origin = { receivedAt: "2025-09-08T10:20:31.007Z", source: "192.0.2.9:514" };

export function decode(data: string | Uint8Array, format?: Format) {
  return createDecoder({ format, timezone: "UTC" })({
    data: typeof data === "string" ? Buffer.from(data) : data,
    address: { host: "192.0.2.9", port: 514 },
    receivedAt: Date.parse(origin.receivedAt),
  });
}

type Row = [datagram: string, fields: Omit<SyslogEvent, "format">];

declare global {
  interface ImportMeta {
    /** Vite's, whose own types are not installed beside this package. */
    glob<T>(patterns: string[], options: { eager: true; import: string }): Record<string, T>;
  }
}

/** Each table of `dialects/`, by its name. */
export const DIALECT_TABLES = Object.entries(
  import.meta.glob<Row[]>(["./dialects/*.ts", "!**/rows.ts"], { eager: true, import: "default" }),
).map(([path, rows]) => [basename(path, ".ts"), rows] as const);

const IN_DIALECTS = DIALECT_TABLES.flatMap(([, rows]) =>
  rows.map(([datagram]) => Buffer.from(datagram).toString("latin1")),
);

export const anyDatagram = datagramsLike(...IN_DIALECTS);
