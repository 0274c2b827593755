import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const canTrace = spawnSync("strace", ["true"]).status === 0;

/** Runs a module in a process of its own, where it imports the built packages. `wrapper` goes before `node`. */
export function startNode(program: string, args: string[], wrapper: string[] = []) {
  const [command, ...rest] = [...wrapper, process.execPath, "--input-type=module", "-e", program, ...args];
  const child = spawn(command!, rest, { cwd: fileURLToPath(new URL("..", import.meta.url)) });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = Promise.all([once(child, "exit"), text(child.stderr)]);
  return { child, ended: ended.then(([[code, signal], stderr]) => ({ code, signal, stderr })) };
}
