// Two hosts, each a process in a network namespace of its own, joined by two links and to nothing else.
// On the link `ethN`, host H has 10.0.N.H, fd00:N::H and fe80::N:H. There is no default route.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { installed } from "./installed.js";
import { needs } from "./machine.js";
import { until } from "./until.js";

const LINKS = [0, 1];
const PROBE = "ip link add name eth0 type veth peer name eth1 && ip address add fd00::1/64 dev eth0";

export type Host = Awaited<ReturnType<typeof startHost>>;

export const canMakeNetworks = () =>
  installed("unshare", "nsenter", "ip") &&
  needs(
    "veth links with IPv6, by `unshare -rn`",
    spawnSync("unshare", ["-rn", "sh", "-c", PROBE]).status === 0,
  );

export async function twoHosts() {
  const first = await startHost(["unshare", "-rn"]);
  // Within the first's user namespace, or no link could be made between them.
  const second = await startHost([...entering(first.pid), "unshare", "-n"]);
  first.ip(...LINKS.map((n) => `link add name eth${n} type veth peer name eth${n} netns ${second.pid}`));
  [first, second].forEach((host, index) => {
    const own = index + 1;
    const setUp = (n: number) => [
      `link set eth${n} addrgenmode none`,
      `address add 10.0.${n}.${own}/24 broadcast + dev eth${n}`,
      `address add fd00:${n}::${own}/64 dev eth${n} nodad`,
      `address add fe80::${n}:${own}/64 dev eth${n} nodad`,
      `link set eth${n} up`,
    ];
    host.ip("link set lo up", ...LINKS.flatMap(setUp));
  });
  for (const host of [first, second])
    await until(() => expect(host.ip("link show").match(/state UP/g)).toHaveLength(LINKS.length));
  return [first, second] as const;
}

const entering = (pid: number) => ["nsenter", `--target=${pid}`, "--user", "--net", "--preserve-credentials"];

async function startHost([wrapper, ...args]: string[]) {
  const program = [
    process.execPath,
    join(import.meta.dirname, "host.mjs"),
    readlinkSync("/proc/self/ns/net"),
  ];
  const child = spawn(wrapper!, [...args, ...program], { stdio: ["ignore", "inherit", "inherit", "ipc"] });
  await once(child, "message");
  const pid = child.pid!;

  const answers: ((answer: { result: never; error?: object }) => void)[] = [];
  child.on("message", (answer: { call: number; result: never }) => answers[answer.call]!(answer));
  const ask = <T = void>(command: string, ...args: unknown[]) =>
    new Promise<T>((resolve, reject) => {
      child.send({ call: answers.length, command, args });
      answers.push(({ result, error }) =>
        error ? reject(Object.assign(new Error(), error)) : resolve(result),
      );
    });

  return {
    pid,
    ip(...commands: string[]) {
      const [nsenter, ...rest] = entering(pid);
      const input = `${commands.join("\n")}\n`;
      return execFileSync(nsenter!, [...rest, "ip", "-batch", "-"], { input, encoding: "utf8" });
    },
    async open(endpoint: object | number) {
      const { id, address } = await ask<{ id: number; address: { host: string; port: number } }>(
        "open",
        endpoint,
      );
      const receive = (last: string) => ask<{ text: string; from: string }[]>("receive", id, last);
      return {
        address,
        /** Resolves when the kernel has the datagram, and rejects with the error of a drop. */
        send: (text: string, to?: string) => ask("send", id, text, to),
        receive,
        textsUpTo: async (last: string) => (await receive(last)).map(({ text }) => text),
        stats: () => ask<Record<string, unknown>>("stats", id),
        close: () => ask("close", id),
        conform: (member: object, group: string) => ask<number>("conform", member, id, group),
      };
    },
    descriptors: () => ask<number>("descriptors"),
    abortAll: () => ask("abortAll"),
    stop: () => void child.kill("SIGKILL"),
  };
}
