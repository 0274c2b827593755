import { spawn, type SpawnOptions } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterFile } from "@gopipes/test-support/after-file";
import { until } from "@gopipes/test-support/until";
import { expect } from "vitest";

/** An empty folder outside the checkout, which lasts as long as the test file. */
export function emptyFolder() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "gopipes-acceptance-")));
  afterFile(() => rmSync(dir, { recursive: true }));
  return dir;
}

// `npm run` passes on the checkout's folder, which a user's shell would not have.
const { INIT_CWD: _cwd, npm_config_local_prefix: _prefix, ...inherited } = process.env;

export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const env = { ...inherited, npm_config_loglevel: "error", NO_COLOR: "1", ...options.env };
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options, env });
  afterFile(() => child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout!.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr!.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = once(child, "close").then(([code, signal]) => ({ code: code ?? signal, ...output }));
  return {
    output,
    ended,
    stop() {
      child.kill("SIGTERM");
      return ended;
    },
  };
}

/** Runs a command that must exit with 0, and gives its standard output. */
export async function succeed(command: string, args: string[], options?: SpawnOptions) {
  const { code, stdout, stderr } = await start(command, args, options).ended;
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** A socket connected to the loopback port on which a service says that it listens. */
export async function clientOf({ output }: ReturnType<typeof start>) {
  const ready = /listening on udp:\/\/127\.0\.0\.1:(\d+)\n/;
  await until(() => expect(output.stderr).toMatch(ready));
  const socket = createSocket("udp4");
  afterFile(() => socket.close());
  socket.connect(Number(ready.exec(output.stderr)![1]), "127.0.0.1");
  await once(socket, "connect");
  return socket;
}
