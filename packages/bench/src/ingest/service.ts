import { type ChildProcess, spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Corpus } from "../corpus/corpus.js";
import { countEvents } from "./output.js";
import type { Receiver } from "./receivers.js";
import type { Protocol } from "./sendmmsg.js";

const LONGEST_LIFE = 120_000;
const POLL_MS = 50;
const SETTLED_MS = 200;

/** A receiver that is running, as Linux's `/proc` shows it. */
export class Service implements AsyncDisposable {
  static async start(receiver: Receiver, protocol: Protocol = "udp"): Promise<Service> {
    const service = new Service(receiver, protocol, await freePort(protocol));
    await once(service.#child, "spawn");
    const bound = `0100007F:${service.port.toString(16).toUpperCase().padStart(4, "0")}`;
    while (!readFileSync(`/proc/net/${protocol}`, "utf8").includes(bound)) {
      if (service.#ended) {
        await service[Symbol.asyncDispose]();
        throw new Error(`${service.#child.spawnfile} did not start: ${service.said}`);
      }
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

  private constructor(receiver: Receiver, protocol: Protocol, port: number) {
    this.port = port;
    writeFileSync(this.#out, "");
    const [command, ...args] = receiver({ protocol, port, out: this.#out, dir: this.#dir });
    this.#child = spawn(command, args, {
      stdio: ["ignore", "ignore", "pipe"],
      // The corpus's times that name no zone are in UTC.
      env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin`, TZ: "UTC" },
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
    return this.#megabytes("VmRSS");
  }

  /** The most that has been resident, in MB. */
  get peakMemory(): number {
    return this.#megabytes("VmHWM");
  }

  #megabytes(field: string): number {
    const status = readFileSync(`/proc/${this.#child.pid}/status`, "utf8");
    return parseInt(status.split(`${field}:`)[1] ?? "") / 1024;
  }

  get bytesWritten(): number {
    return statSync(this.#out).size;
  }

  /** `bytesWritten`, once it has written all that it will. */
  async settled(): Promise<number> {
    let size = -1;
    for (; size !== this.bytesWritten; await setTimeout(SETTLED_MS)) size = this.bytesWritten;
    return size;
  }

  /** How many events are in the first `size` bytes that it wrote. Throws if they are not the corpus's. */
  written(corpus: Corpus, size = this.bytesWritten): Promise<number> {
    return countEvents(this.#out, size, corpus);
  }

  async stop(): Promise<void> {
    if (!this.#ended && this.#child.kill("SIGTERM")) await once(this.#child, "close");
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    rmSync(this.#dir, { recursive: true });
  }
}

async function freePort(protocol: Protocol): Promise<number> {
  const socket =
    protocol === "tcp" ? createServer().listen(0, "127.0.0.1") : createSocket("udp4").bind(0, "127.0.0.1");
  await once(socket, "listening");
  const { port } = socket.address() as AddressInfo;
  await once(socket.close(), "close");
  return port;
}
