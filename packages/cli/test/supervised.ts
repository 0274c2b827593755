// A service that is started again whenever it ends, as systemd would do, with a check on how each run ended.
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { until } from "@gopipes/test-support/until";
import { expect } from "vitest";
import { gopipes } from "./command.js";

export const SHUTDOWN_TIMEOUT = 2000;
/** The deadline, the longest that a pipe's clean-up is waited for, and some time for a busy machine. */
const LONGEST_STOP = SHUTDOWN_TIMEOUT + 5000 + 3000;

export interface Run {
  readonly code: number | null;
  readonly stderr: string;
}

export class Supervised {
  readonly runs: Run[] = [];
  /** Rejects as soon as a run has ended as it must not. */
  readonly done: Promise<void>;
  #current!: ReturnType<typeof gopipes>;
  #sent = new Set<string>();
  #last = false;
  readonly #ready: string;

  /** `ready` is what it says once it runs. */
  constructor(args: string[], ready: string) {
    this.#ready = ready;
    this.done = this.#keepRunning([...args, "--shutdown-timeout", `${SHUTDOWN_TIMEOUT}ms`]);
  }

  signal(signal: NodeJS.Signals) {
    this.#sent.add(signal);
    this.#current.child.kill(signal);
  }

  /** Ends this run, and throws if that takes too long. */
  async restart(signal: NodeJS.Signals) {
    const { ended } = this.#current;
    this.signal(signal);
    const outcome = await Promise.race([ended, delay(LONGEST_STOP, "hangs", { ref: false })]);
    expect(outcome).not.toBe("hangs");
  }

  /** Runs `work` while the process stands still, wherever it is. */
  async paused(work: () => unknown) {
    const { child } = this.#current;
    child.kill("SIGSTOP");
    const stands = () => /^State:\s+[TZ]/m.test(readFileSync(`/proc/${child.pid}/status`, "utf8"));
    await until(() => expect(child.exitCode !== null || child.signalCode !== null || stands()).toBe(true));
    await work();
    child.kill("SIGCONT");
  }

  /** Stops it for good, and gives its last run. */
  async stop() {
    await until(() => this.#current.said(this.#ready));
    this.#last = true;
    await this.restart("SIGTERM");
    await this.done;
    return this.runs.at(-1)!;
  }

  async #keepRunning(args: string[]) {
    while (!this.#last) {
      this.#sent = new Set();
      this.#current = gopipes(args);
      const { code, stderr } = await this.#current.ended;
      const { signalCode } = this.#current.child;
      this.runs.push({ code, stderr });
      if (signalCode) expect([...this.#sent], stderr).toContain(signalCode);
      else expect(stderr.match(/^error: /gm)?.length ?? 0, stderr).toBe(code);
      if (code === 0) expect([...this.#sent], stderr).toContain("SIGTERM");
      if (code === 1) await delay(200);
    }
  }
}
