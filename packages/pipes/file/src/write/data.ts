import { isUint8Array } from "node:util/types";
import { refuse } from "@gopipes/core/author";

export function checkData(name: string, data: unknown): Uint8Array | string {
  return typeof data === "string" || isUint8Array(data)
    ? data
    : refuse(name, "a Uint8Array or a string", data);
}
