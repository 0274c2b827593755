// Real servers for tests, each on a free loopback port and with a folder of its own.
import { type ChildProcess, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

interface Recipe {
  readonly program: string;
  readonly scheme: string;
  /** What it prints once it serves. */
  readonly ready: RegExp;
  args(port: number, dir: string): string[];
}

/** `nats-server -js`. `config` is the text of its configuration file. */
export function startNats({ config = "", jetstream = true, program = "nats-server" } = {}) {
  return TestServer.start({
    program,
    scheme: "nats",
    ready: /Server is ready/,
    args(port, dir) {
      writeFileSync(join(dir, "nats.conf"), `listen: "127.0.0.1:${port}"\n${config}\n`);
      return ["-c", join(dir, "nats.conf"), ...(jetstream ? ["-js", "-sd", dir] : [])];
    },
  });
}

/** `redis-server`, which keeps nothing through a restart unless `args` say so. */
export function startRedis(...args: string[]) {
  return TestServer.start({
    program: "redis-server",
    scheme: "redis",
    ready: /Ready to accept connections/,
    args: (port, dir) => ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", dir, "--save", "", ...args],
  });
}

/** A free port below those that the system hands out, so that it stays free while its server is away. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(20_000, 32_000);
    const probe = createServer().listen(port, "127.0.0.1");
    try {
      await once(probe, "listening");
      await once(probe.close(), "close");
      return port;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    }
  }
}

/** Dispose of it with `await using`, or call `remove()`. */
export class TestServer {
  static async start(recipe: Recipe) {
    const server = new TestServer(recipe, await freePort());
    try {
      await server.start();
    } catch (error) {
      await server.remove();
      throw error;
    }
    return server;
  }

  readonly dir = mkdtempSync(join(tmpdir(), "gopipes-server-"));
  readonly port: number;
  readonly url: string;
  /** All that it has printed since it last started. */
  log = "";
  readonly #recipe: Recipe;
  readonly #killNow = () => this.signal("SIGKILL");
  #child: ChildProcess | undefined;
  #ended: Promise<unknown> | undefined;

  private constructor(recipe: Recipe, port: number) {
    this.#recipe = recipe;
    this.port = port;
    this.url = `${recipe.scheme}://127.0.0.1:${port}`;
  }

  get pid() {
    return this.#child?.pid;
  }

  /** After `stop()`, starts it again on the same port and folder. */
  start() {
    const { program, ready } = this.#recipe;
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
    const child = spawn(program, this.#recipe.args(this.port, this.dir), { stdio: "pipe", env });
    this.#child = child;
    this.#ended = new Promise((resolve) => child.on("close", resolve));
    this.log = "";
    process.once("exit", this.#killNow);
    return new Promise<void>((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (text) => ready.test((this.log += text)) && resolve());
      child.on("error", reject);
      child.on("close", () => reject(new Error(`${program} ended before it was ready:\n${this.log}`)));
    });
  }

  /** SIGSTOP makes a server that keeps its connections and answers nothing, until SIGCONT. */
  signal(signal: NodeJS.Signals) {
    this.#child?.kill(signal);
  }

  /** Ends it, by default as a crash would. */
  async stop(signal: NodeJS.Signals = "SIGKILL") {
    this.signal(signal);
    await this.#ended;
    process.off("exit", this.#killNow);
  }

  async remove() {
    await this.stop();
    rmSync(this.dir, { recursive: true, force: true });
  }

  [Symbol.asyncDispose]() {
    return this.remove();
  }
}
