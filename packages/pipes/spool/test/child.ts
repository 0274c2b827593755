import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const IMPORTS = `
  import { writeSync } from "node:fs";
  import { ConsumePipe } from "@gopipes/null-consume";
  import { SourcePipe } from "@gopipes/core";
  import { SpoolPipe } from "@gopipes/spool";
  const [dir, ...args] = process.argv.slice(1);
  const print = (line) => writeSync(1, line + "\\n");

  class Counter extends SourcePipe {
    static from(next, last, onAck) { return Object.assign(new Counter({ onDrop() {} }), { next, last, onAck }).open(); }
    step() {
      if (this.next > this.last) this.end();
      if (this.next > this.last || !this.wanted) return false;
      const n = this.next++;
      const item = this.admit({ n, padding: String(n).repeat(20) });
      item.onSettled((outcome) => outcome === "ack" && this.onAck(n));
      item.emit(item.value);
      return true;
    }
  }
`;

/** Runs a program on the built packages, in a process of its own. `wrapper` goes before `node`. */
export function start(program: string, args: string[], wrapper: string[] = []) {
  const [command, ...rest] = [
    ...wrapper,
    process.execPath,
    "--input-type=module",
    "-e",
    IMPORTS + program,
    ...args,
  ];
  const child = spawn(command!, rest, { cwd: fileURLToPath(new URL("..", import.meta.url)) });
  onTestFinished(() => void child.kill("SIGKILL"));
  const said = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (said.stdout += chunk));
  child.stderr.on("data", (chunk) => (said.stderr += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, ...said }));
  return { pid: child.pid, said, ended, kill: () => (child.kill("SIGKILL"), ended) };
}
