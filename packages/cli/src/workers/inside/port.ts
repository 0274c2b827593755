import { parentPort } from "node:worker_threads";
import type { Note, Order } from "../messages.js";

export function tell(note: Note): void {
  parentPort?.postMessage(note, note.kind === "news" && note.lines ? [note.lines.records] : []);
}

/** From then on, the worker never runs out of things to wait for. */
export function onOrder(listener: (order: Order) => void): void {
  parentPort?.on("message", listener);
}
