// What the receivers are sent, and the check on what they make of it.
import { createReadStream } from "node:fs";

const KINDS = 4096;
/** A prime, so that the lines that are checked go through all the kinds. */
const CHECK_EVERY = 997;
const APPS = ["nginx", "sshd", "postgres", "cron", "kernel", "billing", "haproxy"];
const SEVERITIES = ["warning", "notice", "info"];
const MINUTE = new Date().toISOString().slice(0, 16);

export const DATAGRAM_SIZE = 105;

function eventOf(kind: number): Record<string, string | undefined> {
  const app = APPS[kind % APPS.length] ?? "";
  return {
    facility: "local0",
    severity: SEVERITIES[kind % SEVERITIES.length],
    timestamp: `${MINUTE}:${10 + (kind % 50)}.${100_000 + kind * 211}Z`,
    hostname: `web${10 + (kind % 23)}.example`,
    app,
    procId: String(1000 + (kind % 89)),
    msgId: "REQ",
    // The path makes up for the length of the app's name.
    message: `request ${10_000 + kind} for ${"/orders/recent".slice(0, 15 - app.length)} took ${10 + (kind % 90)} ms`,
  };
}

/** RFC 5424, all of one size. No two neighbours have the same host, app or time. */
export const DATAGRAMS: readonly Buffer[] = Array.from({ length: KINDS }, (_, kind) => {
  const { timestamp, hostname, app, procId, msgId, message } = eventOf(kind);
  const priority = 132 + (kind % SEVERITIES.length);
  const datagram = Buffer.from(
    `<${priority}>1 ${timestamp} ${hostname} ${app} ${procId} ${msgId} - ${message}`,
  );
  if (datagram.length !== DATAGRAM_SIZE) throw new Error(`datagram ${kind} has ${datagram.length} bytes`);
  return datagram;
});

/** Counts a receiver's lines, and throws unless a sample of them have their datagrams' fields. */
export async function countEvents(path: string): Promise<number> {
  let count = 0;
  let rest = "";
  for await (const chunk of createReadStream(path, { encoding: "latin1", highWaterMark: 2 ** 20 })) {
    const lines = (rest + String(chunk)).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) if (count++ % CHECK_EVERY === 0) check(line);
  }
  return count;
}

function check(line: string): void {
  const event = JSON.parse(line) as Record<string, string>;
  const expected = eventOf(Number(/\d+/.exec(event.message ?? "")?.[0]) - 10_000);
  // The peers write the same moment in other ways.
  const plain = (field: string, value = ""): unknown => (field === "timestamp" ? Date.parse(value) : value);
  const right =
    Object.keys(expected).every((field) => plain(field, event[field]) === plain(field, expected[field])) &&
    event.format === "syslog" &&
    event.source?.startsWith("127.0.0.1") &&
    Date.parse(event.receivedAt ?? "") > 0;
  if (!right) throw new Error(`a receiver wrote ${line} for ${JSON.stringify(expected)}`);
}
