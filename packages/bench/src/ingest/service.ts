import { type ChildProcess, spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { countEvents } from "./datagrams.js";
import type { Receiver } from "./receivers.js";

const LONGEST_LIFE = 120_000;
const POLL_MS = 100;

/** A receiver that is running, as Linux's `/proc` shows it. */
export class Service implements AsyncDisposable {
  static async start(receiver: Receiver): Promise<Service> {
    const service = new Service(receiver, await freePort());
    await once(service.#child, "spawn");
    const bound = `0100007F:${service.port.toString(16).toUpperCase().padStart(4, "0")}`;
    while (!readFileSync("/proc/net/udp", "utf8").includes(bound)) {
      if (service.#ended) throw new Error(`${service.#child.spawnfile} did not start: ${service.said}`);
      await setTimeout(POLL_MS);
    }
    return service;
  }

  readonly port: number;
  /** Its standard error so far. */
  said = "";
  readonly #dir = mkdtempSync(join(tmpdir(), "gopipes-bench-"));
  readonly #out = join(this.#dir, "events.jsonl");
  readonly #child: ChildProcess;

  private constructor(receiver: Receiver, port: number) {
    this.port = port;
    writeFileSync(this.#out, "");
    const [command, ...args] = receiver({ port, out: this.#out, dir: this.#dir });
    this.#child = spawn(command, args, {
      stdio: ["ignore", "ignore", "pipe"],
      env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` },
      timeout: LONGEST_LIFE,
    });
    this.#child.stderr?.on("data", (chunk) => (this.said += String(chunk)));
  }

  get #ended(): boolean {
    return this.#child.exitCode !== null || this.#child.signalCode !== null;
  }

  /** The user and system time of all its threads, in microseconds. */
  get cpu(): number {
    const tasks = `/proc/${this.#child.pid}/task`;
    const timeOf = (task: string): number => parseInt(readFileSync(join(tasks, task, "schedstat"), "utf8"));
    return readdirSync(tasks).reduce((sum, task) => sum + timeOf(task) / 1000, 0);
  }

  /** Resident, in MB. */
  get memory(): number {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.#child.pid}/status`, "utf8"))?.[1]) / 1024;
  }

  get bytesWritten(): number {
    return statSync(this.#out).size;
  }

  /** How many events it has written, once it has written all that it will. */
  async written(): Promise<number> {
    for (let size = -1; size !== this.bytesWritten; await setTimeout(POLL_MS)) size = this.bytesWritten;
    return countEvents(this.#out);
  }

  async stop(): Promise<void> {
    if (!this.#ended && this.#child.kill("SIGTERM")) await once(this.#child, "close");
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    rmSync(this.#dir, { recursive: true });
  }
}

async function freePort(): Promise<number> {
  const socket = createSocket("udp4").bind(0, "127.0.0.1");
  await once(socket, "listening");
  const { port } = socket.address();
  await once(socket.close(), "close");
  return port;
}
