// The same protocol and promise on `node:dgram` alone: a window, resends, no repeats, and a sync before each ack.
// Usage: receive PORT FILE, or send PORT FILE
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { fdatasync, openSync, readFileSync, writeSync } from "node:fs";

const WINDOW = 1024;
const RETRY_TIME = 250;
const HOST = "127.0.0.1";

const [role, portText, file = ""] = process.argv.slice(2);
const port = Number(portText);
const socket = createSocket({ type: "udp4", recvBufferSize: 8 * 2 ** 20 });

function receive(): void {
  const fd = openSync(file, "a");
  const seen = new Set<string>();
  let lines = "";
  let acks: (() => void)[] = [];
  let busy = false;
  const commit = (): void => {
    const owed = acks;
    busy = owed.length > 0;
    if (!busy) return;
    writeSync(fd, lines);
    [lines, acks] = ["", []];
    fdatasync(fd, (error) => {
      if (error) throw error;
      for (const ack of owed) ack();
      commit();
    });
  };
  socket.on("message", (data, from) => {
    const source = `${from.address}:${from.port}`;
    const key = `${source} ${data.readBigUInt64LE()}`;
    if (!seen.has(key)) {
      seen.add(key);
      const event = { receivedAt: new Date(), source, format: "text", message: data.toString("utf8", 8) };
      lines += `${JSON.stringify(event)}\n`;
    }
    acks.push(() => socket.send(data, 0, 8, from.port, from.address));
    if (!busy) setImmediate(commit);
    busy = true;
  });
  socket.bind(port, HOST);
}

async function send(): Promise<void> {
  const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
  const pending = new Map<number, { readonly data: Buffer; readonly since: number }>();
  let next = 0;
  const fill = (): void => {
    for (; pending.size < WINDOW && next < lines.length; next++) {
      const data = Buffer.from(`........${lines[next]}`);
      data.writeBigUInt64LE(BigInt(next));
      pending.set(next, { data, since: performance.now() });
      socket.send(data);
    }
    if (pending.size === 0) socket.close();
  };
  setInterval(() => {
    const late = performance.now() - RETRY_TIME;
    for (const { data, since } of pending.values()) if (since < late) socket.send(data);
  }, RETRY_TIME).unref();
  socket.on("message", (ack) => pending.delete(Number(ack.readBigUInt64LE())) && fill());
  socket.connect(port, HOST);
  await once(socket, "connect");
  fill();
}

if (role === "receive") receive();
else await send();
