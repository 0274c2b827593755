// A file, from one process to a synced file of events in another. The sender's start counts. Linux only.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { Service } from "../ingest/service.js";
import type { Run, Suite } from "../suite.js";

const LINES = 300_000;
const COMMAND = fileURLToPath(new URL("../../../cli/dist/main.js", import.meta.url));
const BY_HAND = fileURLToPath(new URL("../reliable/by-hand.js", import.meta.url));

/** The arguments for Node. */
type End = (port: number, file: string) => string[];

async function transfer(receiver: End, sender: End): Promise<Run> {
  const lines = Array.from({ length: LINES }, (_, index) => `line ${index} `.padEnd(100, "x"));
  let [input, output] = ["", ""];
  await using service = await Service.start(({ port, out, dir }) => {
    [input, output] = [join(dir, "lines.txt"), out];
    writeFileSync(input, `${lines.join("\n")}\n`);
    return [process.execPath, ...receiver(port, out)];
  });
  const [start, cpu] = [performance.now(), service.cpu];
  await promisify(execFile)(process.execPath, sender(service.port, input), { timeout: 100_000 });
  const score = LINES / (performance.now() - start);
  const extras = {
    "Receiver's CPU, µs a line": (service.cpu - cpu) / LINES,
    "Its memory, MB": service.memory,
  };

  const missing = new Set(lines);
  for (const line of readFileSync(output, "utf8").trimEnd().split("\n")) {
    const { message } = JSON.parse(line) as { message: string };
    if (!missing.delete(message)) throw new Error(`a line was repeated or changed: ${line}`);
  }
  if (missing.size > 0) throw new Error(`${missing.size} lines are missing`);
  return { score, extras, proof: `${LINES} lines, each once` };
}

export const suite: Suite = {
  title: "Reliable UDP with no loss: lines of 100 bytes, each synced and acked",
  unit: "thousand a second",
  baselines: ["dgram by hand"],
  contenders: {
    gopipes: () =>
      transfer(
        (port, out) => [
          COMMAND,
          "ingest",
          "--reliable",
          "--format=text",
          `--listen=127.0.0.1:${port}`,
          `--out=${out}`,
        ],
        (port, input) => [COMMAND, "send", "--reliable", `--to=127.0.0.1:${port}`, input],
      ),
    "dgram by hand": () =>
      transfer(
        (port, out) => [BY_HAND, "receive", String(port), out],
        (port, input) => [BY_HAND, "send", String(port), input],
      ),
  },
};
