// The usual syslog receiver in Node: `node:dgram`, glossy and a write stream. Usage: PORT FILE BUFFER_SIZE
import { createSocket } from "node:dgram";
import { createWriteStream } from "node:fs";
import { createRequire } from "node:module";

/** glossy has no type declarations. */
const { Parse } = createRequire(import.meta.url)("glossy") as {
  Parse: { parse(message: string): Record<string, unknown> };
};

const [port, file = "", recvBufferSize] = process.argv.slice(2);
const out = createWriteStream(file, { flags: "a" });
const socket = createSocket({ type: "udp4", recvBufferSize: Number(recvBufferSize) }, (data, from) => {
  const { facility, severity, time, host, appName, pid, msgID, message } = Parse.parse(data.toString());
  const event = {
    receivedAt: new Date(),
    source: `${from.address}:${from.port}`,
    format: "syslog",
    facility,
    severity: severity === "warn" ? "warning" : severity,
    timestamp: time,
    hostname: host,
    app: appName,
    procId: pid,
    msgId: msgID,
    message,
  };
  out.write(`${JSON.stringify(event)}\n`);
});
socket.bind(Number(port), "127.0.0.1");
process.once("SIGTERM", () => socket.close(() => out.end()));
