// One host of `network.ts`: it works the built `gopipes` for the test, from inside a network namespace.
import { readdirSync, readlinkSync } from "node:fs";
import { formatAddress, sendAndConfirm, UDPPipe } from "../../dist/index.js";
import { conformance } from "../../dist/testing/index.js";

if (readlinkSync("/proc/self/ns/net") === process.argv[2]) throw new Error("not in a namespace of its own");

const pipes = [];
const send = (udp, data, address) => sendAndConfirm(udp.inChan, { data, address });

const commands = {
  async open(endpoint) {
    const udp = await UDPPipe.new(endpoint, { onDrop() {} });
    return { id: pipes.push(udp) - 1, address: udp.address };
  },
  send: (id, data, address) => send(pipes[id], data, address),
  /** The packets up to and with the one that holds `last`. */
  async receive(id, last) {
    const packets = [];
    while (packets.at(-1)?.text !== last) {
      const { data, address } = await pipes[id].outChan.receive({ signal: AbortSignal.timeout(10_000) });
      packets.push({ text: String(data), from: formatAddress(address) });
    }
    return packets;
  },
  stats: (id) => pipes[id].stats(),
  close: (id) => pipes[id].close(),
  abortAll: () => Promise.all(pipes.splice(0).map((udp) => udp.abort())),
  descriptors: () => readdirSync("/proc/self/fd").length,
  /** Runs the kit on a member of a group, and gives the number of checks. */
  async conform(endpoint, id, group) {
    const checks = conformance({
      async createSource(items, options) {
        const udp = await UDPPipe.new({ ...endpoint, queue: 8 }, options);
        for (const item of items) await send(pipes[id], item, group);
        return udp;
      },
      item: (index) => `datagram ${index}`,
      view: ({ data }) => String(data),
      holds: 8,
      endless: true,
      lossy: true,
    });
    for (const { run } of checks) await run();
    return checks.length;
  },
};

async function obey({ call, command, args }) {
  try {
    process.send({ call, result: await commands[command](...args) });
  } catch ({ message, code }) {
    process.send({ call, error: { message, code } });
  }
}

process.on("message", (message) => void obey(message));
process.on("disconnect", () => process.exit());
process.send("ready");
