import type { JetStreamMessage, JetStreamStatus } from "../src/index.js";

export const textOf = ({ data }: JetStreamMessage) => data.toString();

/** Options that record what a pipe reports. */
export function listener() {
  const statuses: string[] = [];
  const drops: [unknown, string, string | undefined][] = [];
  const options = {
    env: {},
    onStatus: (status: JetStreamStatus) => void statuses.push(status.ready ? "ready" : status.cause.message),
    onDrop: (item: unknown, reason: string, error?: unknown) =>
      void drops.push([item, reason, (error as Error | undefined)?.message]),
  };
  return { statuses, drops, options };
}
