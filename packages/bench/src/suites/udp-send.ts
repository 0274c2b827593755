// Each contender sends the same datagrams from one connected socket, as fast as it can, and is timed until the
// kernel has them all. They go to a loopback socket that is not read meanwhile, so no receiver takes the CPU.
// The proof is the count that was sent, and a digest of the first datagrams that arrived.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { GeneratorPipe } from "@gopipes/generator";
import { type UDPOptions, UDPPipe } from "@gopipes/udp";
import type { Run, Suite } from "../suite.js";

const COUNT = 500_000;
const WARM_UP = 50_000;
const DISTINCT = 1_000;
const CHECKED = 50;
const HOST = "127.0.0.1";
const C_SOURCE = fileURLToPath(new URL("../../src/suites/udp-send.c", import.meta.url));

/** From 40 to 1,400 bytes, most of them short, as log lines are. The mean is about 380. */
const DATAGRAMS = Array.from({ length: DISTINCT }, (_, i) =>
  Buffer.alloc(40 + Math.round(1_360 * (((i * 389) % DISTINCT) / DISTINCT) ** 3), `datagram ${i} `),
);

const datagram = (i: number): Buffer => DATAGRAMS[i % DISTINCT] as Buffer;

/** Sends `count` datagrams. Gives how many the kernel took, and the milliseconds that it needed. */
type Send = (port: number, count: number) => Promise<{ sent: number; time: number }>;

function withPipe(sender: UDPOptions["sender"]): Send {
  return async (port, count) => {
    const udp = await UDPPipe.new({ connect: { host: HOST, port }, sender });
    const start = performance.now();
    for (let i = 0; i < count; i++) await udp.inChan.send({ data: datagram(i) });
    await udp.close();
    return { sent: udp.stats().processed, time: performance.now() - start };
  };
}

const behindGenerator: Send = async (port, count) => {
  function* packets(): Generator<{ data: Buffer }> {
    for (let i = 0; i < count; i++) yield { data: datagram(i) };
  }
  const source = GeneratorPipe.from(packets());
  const udp = await UDPPipe.newWithPipeline(source, { connect: { host: HOST, port } });
  const start = performance.now();
  await source.done;
  await udp.close();
  return { sent: udp.stats().processed, time: performance.now() - start };
};

/** Connected, and with a callback for only one in `run`. That loses nothing, as loopback takes each at once. */
function withDgram(run: number): Send {
  return async (port, count) => {
    const socket = createSocket("udp4");
    socket.connect(port, HOST);
    await once(socket, "connect");
    const start = performance.now();
    await sendRuns(socket, count, run);
    const time = performance.now() - start;
    socket.close();
    return { sent: count, time };
  };
}

function sendRuns(socket: Socket, count: number, run: number): Promise<void> {
  return new Promise((resolve, reject) => {
    let i = 0;
    const next = (error: Error | null): void => {
      if (error) return reject(error);
      if (i === count) return resolve();
      for (const last = Math.min(i + run, count) - 1; i < last;) socket.send(datagram(i++));
      socket.send(datagram(i++), next);
    };
    next(null);
  });
}

const withC: Send = async (port, count) => {
  const dir = mkdtempSync(join(tmpdir(), "gopipes-bench-"));
  try {
    const program = join(dir, "udp-send");
    execFileSync("cc", ["-O2", "-o", program, C_SOURCE]);
    const input = Buffer.concat(
      DATAGRAMS.flatMap((data) => [Buffer.of(data.length >> 8, data.length), data]),
    );
    const output = execFileSync(program, [String(port), String(count)], { input, encoding: "utf8" });
    const [sent = NaN, time = NaN] = output.split(" ").map(Number);
    return { sent, time };
  } finally {
    rmSync(dir, { recursive: true });
  }
};

/** In a thread that sleeps until it is told to read. Once its buffer is full, the kernel discards the rest. */
const SINK = `
  const { parentPort, workerData } = require("node:worker_threads");
  const socket = require("node:dgram").createSocket("udp4");
  socket.on("message", (data) => parentPort.postMessage(data.toString()));
  socket.bind(0, "${HOST}", () => {
    parentPort.postMessage(socket.address().port);
    Atomics.wait(workerData, 0, 0);
  });`;

async function run(send: Send): Promise<Run> {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const sink = new Worker(SINK, { eval: true, workerData: gate });
  try {
    const [port] = (await once(sink, "message")) as [number];
    await send(port, WARM_UP);
    const { sent, time } = await send(port, COUNT);

    const first: string[] = [];
    await new Promise<void>((resolve) => {
      sink.on("message", (text: string) => first.push(text) === CHECKED && resolve());
      Atomics.store(gate, 0, 1);
      Atomics.notify(gate, 0);
    });
    const digest = createHash("sha256").update(first.slice(0, CHECKED).join("\n")).digest("hex");
    return { score: sent / time, proof: `${sent} ${digest}` };
  } finally {
    await sink.terminate();
  }
}

export const suite: Suite = {
  title: "Sending datagrams of 40 to 1,400 bytes on loopback",
  unit: "thousand datagrams a second",
  baselines: ["node:dgram, a callback in 64", "node:dgram, a callback for each", "C, sendmmsg"],
  contenders: {
    "gopipes, awaiting each send": () => run(withPipe(undefined)),
    "gopipes, behind a Generator": () => run(behindGenerator),
    'gopipes, sender: "dgram"': () => run(withPipe("dgram")),
    "node:dgram, a callback in 64": () => run(withDgram(64)),
    "node:dgram, a callback for each": () => run(withDgram(1)),
    "C, sendmmsg": () => run(withC),
  },
};
