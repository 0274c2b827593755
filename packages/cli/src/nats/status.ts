import type { JetStreamStatus } from "@gopipes/jetstream";
import { say } from "../terminal.js";

export function sayStatus(status: JetStreamStatus): void {
  say(status.ready ? `connected to ${status.url}` : `waiting for ${status.cause.message}`);
}
