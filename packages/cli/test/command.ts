// Runs the built command, as a user does.
import { execFileSync, spawn, type SpawnOptions } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { expect, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const MAIN = join(ROOT, "packages/cli/dist/main.js");

export const tempPath = (name: string) => join(folder(), name);

/** A `--pipeline` module. The root package is another copy of the library than the command's, as a user's would be. */
export function moduleOf(code: string) {
  const path = tempPath("my #1 stages.mjs");
  const library = JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js")));
  const names = "BroadcastPipe, Channel, ConsumePipe, ConverterPipe, FlatMapPipe, SKIP, Stream";
  fs.writeFileSync(path, `import { ${names} } from ${library};\n${code}`);
  return path;
}

export const parseLines = (text: string) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export const messagesOf = (text: string): string[] => parseLines(text).map(({ message }) => message);

export function launch(program: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(program, args, options);
  const heard = { stdout: "", stderr: "" };
  child.stdout?.setEncoding("utf8").on("data", (text) => (heard.stdout += text));
  child.stderr?.setEncoding("utf8").on("data", (text) => (heard.stderr += text));
  onTestFinished(() => {
    if (child.exitCode === null && child.signalCode === null)
      process.kill(options.detached ? -child.pid! : child.pid!, "SIGKILL");
  });
  const ended = once(child, "close").then(([code]) => ({ code, ...heard }));
  return {
    child,
    ended,
    said: (text: string) => until(() => expect(heard.stderr).toContain(text)).then(() => heard.stderr),
    printed: (count: number) => until(() => expect(parseLines(heard.stdout)).toHaveLength(count)),
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}

export const gopipes = (args: string[], options?: SpawnOptions) =>
  launch(process.execPath, [MAIN, ...args], options);

export async function ready(service: ReturnType<typeof launch>) {
  const [, port] = /^listening on udp:\/\/.*:(\d+)$/m.exec(await service.said("send it something"))!;
  return { ...service, port: Number(port), send: await client(Number(port)) };
}

/** Waits for `count` listeners, and gives their ports. */
export async function listening(service: ReturnType<typeof launch>, count = 1) {
  const ports = await until(async () => {
    const found = [...(await service.said("listening on")).matchAll(/^listening on \S+:(\d+)$/gm)];
    expect(found).toHaveLength(count);
    return found.map(([, port]) => Number(port));
  });
  return { ...service, ports, port: ports[0]! };
}

export const ingest = (args: string[] = [], options?: SpawnOptions) =>
  ready(gopipes(["ingest", "--listen", "127.0.0.1:0", ...args], options));

/** Gives a function that sends datagrams from one socket, and resolves when the kernel has them. */
export async function client(port: number, from = "127.0.0.1") {
  const socket = createSocket("udp4");
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, from), "listening");
  socket.connect(port, "127.0.0.1");
  await once(socket, "connect");
  // A service that has ended refuses what is still sent to it.
  socket.on("error", () => {});
  return async (...datagrams: string[]) => {
    for (const datagram of datagrams.slice(0, -1)) socket.send(datagram);
    await new Promise((resolve) => socket.send(datagrams.at(-1)!, resolve));
  };
}

/** An output whose reader takes nothing until `drain` is called. */
export function stalledPipe() {
  const path = tempPath("fifo");
  execFileSync("mkfifo", [path]);
  const reader = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const writer = fs.openSync(path, "w");
  onTestFinished(() => fs.closeSync(reader));
  const drain = () => {
    fs.closeSync(writer);
    return fs.readFileSync(reader, "utf8");
  };
  return { writer, drain };
}

export const eventsIn = (path: string) => parseLines(fs.readFileSync(path, "utf8"));

export const numbered = (count: number, from = 0) => Array.from({ length: count }, (_, n) => `n ${from + n}`);

/** Runs the command on a terminal of its own. All that the terminal is sent comes out as `stdout`. */
export function onTerminal(args: string[]) {
  const words = [process.execPath, MAIN, ...args].map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  const env = { ...process.env, TERM: "xterm", SHELL: "/bin/sh" };
  const session = launch("script", ["-qefc", `exec ${words.join(" ")}`, "/dev/null"], { env });
  let screen = "";
  session.child.stdout!.on("data", (text) => (screen += text));
  return {
    ended: session.ended,
    shows: (pattern: RegExp) =>
      until(() => expect(screen).toMatch(pattern)).then(() => pattern.exec(screen)!),
    pressCtrlC() {
      session.child.stdin!.write("\u0003");
      return session.ended;
    },
  };
}

/** On Linux, waits until the kernel holds nothing for a port on 127.0.0.1. */
export async function caughtUp(port: number) {
  const address = `0100007F:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const idle = new RegExp(`: ${address} \\S+ \\S+ \\w+:0{8} `);
  await until(() => expect(fs.readFileSync("/proc/net/udp", "utf8")).toMatch(idle));
}
