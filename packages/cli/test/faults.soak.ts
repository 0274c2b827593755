// Faults drawn at random against `send --reliable` and `ingest --reliable --spool`. GOPIPES_SEED draws others.
import * as fs from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { installed } from "@gopipes/test-support/installed";
import { ownServer } from "@gopipes/test-support/nats";
import { freePort } from "@gopipes/test-support/servers";
import { canMakeDisks, smallDisk } from "@gopipes/test-support/small-disk";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { gopipes, messagesOf } from "./command.js";
import { messagesIn } from "./reliable.js";
import { type Run, Supervised } from "./supervised.js";

const SEED = Number(process.env.GOPIPES_SEED ?? 1);
const DURATION = 180_000;
const LINES_A_TICK = 100;
const TICK = 50;

/** Each is a fault that lasts about `time`, and is over when it resolves. */
type Faults = Record<string, (time: number) => Promise<unknown>>;

const lineOf = (n: number) => `line ${n} ${"x".repeat(n % 200)}.`;

/** Two lanes of faults, so that they also overlap. Gives how often each came. */
async function inflict(faults: Faults, until: number) {
  const counts: Record<string, number> = {};
  const active = new Set<string>();
  const draws = fc.record({
    name: fc.constantFrom(...Object.keys(faults)),
    time: fc.nat(3000),
    rest: fc.nat(1500),
  });
  const lane = async (seed: number) => {
    for (const { name, time, rest } of fc.sample(fc.noBias(draws), { seed, numRuns: 2000 })) {
      if (performance.now() > until) return;
      // The first word is what it acts on. A process cannot be paused and asked to stop at once.
      const [target = ""] = name.split(" ");
      if (active.has(target)) continue;
      active.add(target);
      counts[name] = (counts[name] ?? 0) + 1;
      await faults[name]!(time);
      active.delete(target);
      await delay(rest);
    }
  };
  await Promise.all([lane(2 * SEED), lane(2 * SEED + 1)]);
  return counts;
}

function faultsOf(name: string, service: Supervised): Faults {
  return {
    [`${name} is killed`]: () => service.restart("SIGKILL"),
    [`${name} is stopped`]: () => service.restart("SIGTERM"),
    [`${name} is paused`]: (time) => service.paused(() => delay(time)),
  };
}

/** Each summary adds up, and the next run finds in the spool what it says is left. Gives how many there were. */
function checkCounts(runs: readonly Run[]) {
  const numberIn = (text: string, pattern: RegExp) => Number(pattern.exec(text)?.[1] ?? NaN);
  const recovered = ({ stderr }: Run) => numberIn(stderr, /which holds (\d+)/) || 0;
  const summed = runs.filter(({ code, stderr }) => code !== null && stderr.includes("from the spool:"));
  for (const run of summed) {
    const { code, stderr } = run;
    const spooled = numberIn(stderr, / = spooled (\d+)/);
    const left = numberIn(stderr, /left for the next run (\d+)/);
    const gone =
      numberIn(stderr, /spool: written (\d+)/) + numberIn(stderr, /spool: written \d+, dropped (\d+)/);
    expect(spooled + numberIn(stderr, /\+ dropped (\d+)/), stderr).toBe(numberIn(stderr, /^received (\d+)/m));
    // A commit that the deadline cuts can store events that it does not ack.
    if (code === 0) expect(gone + left, stderr).toBe(recovered(run) + spooled);
    const next = runs[runs.indexOf(run) + 1];
    if (next?.stderr.includes("spooling in")) expect(recovered(next), stderr).toBe(left);
  }
  return summed.length;
}

async function soak(throughNats: boolean) {
  const [spoolDisk, outDisk] = [await smallDisk(2 ** 21), await smallDisk(2 ** 28)];
  const [dir, out, address] = [spoolDisk.path("spool"), outDisk.path("out"), `127.0.0.1:${await freePort()}`];
  const server = throughNats ? await ownServer() : undefined;
  const output = server ? ["--nats", server.url] : ["--out", out];
  const ingest = new Supervised(
    ["ingest", "--reliable", "--listen", address, "--spool", dir, ...output],
    "listening",
  );
  const writer = server ? new Supervised(["consume", ...output, "--out", out], "consuming") : ingest;
  const sender = gopipes(["send", "--reliable", "--to", address, "--ack-timeout", "2m"]);

  const deleted = new Set<string>();
  const during = (begin: () => unknown, end: () => unknown) => async (time: number) => {
    await begin();
    await delay(time);
    await end();
  };
  const faults: Faults = {
    ...faultsOf("ingest", ingest),
    "send is paused": during(
      () => sender.child.kill("SIGSTOP"),
      () => sender.child.kill("SIGCONT"),
    ),
    "spool's disk fills": during(() => spoolDisk.fill(), spoolDisk.makeRoom),
    "output's disk fills": during(() => outDisk.fill(), outDisk.makeRoom),
    // The writer stands still, so this is exactly what it had written before the file went.
    [`${server ? "consume" : "ingest"} has its output deleted`]: () =>
      writer.paused(() => {
        if (!fs.existsSync(out)) return;
        const fd = fs.openSync(out, "r");
        fs.rmSync(out);
        for (const line of messagesOf(fs.readFileSync(fd, "utf8"))) deleted.add(line);
        fs.closeSync(fd);
      }),
    ...(server && {
      ...faultsOf("consume", writer),
      "server is killed": during(
        () => server.stop(),
        () => server.start(),
      ),
      "server is paused": during(
        () => server.signal("SIGSTOP"),
        () => server.signal("SIGCONT"),
      ),
    }),
  };

  let sent = 0;
  const feeding = setInterval(() => {
    const { stdin } = sender.child;
    if (!stdin!.writableNeedDrain)
      stdin!.write(Array.from({ length: LINES_A_TICK }, () => `${lineOf(sent++)}\n`).join(""));
  }, TICK);
  const unlessFailed = <T>(work: Promise<T>) => Promise.race([work, ingest.done, writer.done]) as Promise<T>;
  const counts = await unlessFailed(inflict(faults, performance.now() + DURATION)).finally(() =>
    clearInterval(feeding),
  );
  sender.child.stdin!.end();
  const { code, stderr } = await unlessFailed(sender.ended);
  expect([code, stderr]).toEqual([
    0,
    expect.stringContaining(`sent ${sent} lines to udp://${address}, each acked`),
  ]);

  const missing = () => {
    const kept = new Set(fs.existsSync(out) ? messagesOf(fs.readFileSync(out, "utf8")) : []);
    return Array.from({ length: sent }, (_, n) => lineOf(n)).filter(
      (line) => !kept.has(line) && !deleted.has(line),
    );
  };
  // What a killed consumer held comes again after 30 seconds.
  await unlessFailed(
    vi.waitFor(() => expect(missing().slice(0, 10)).toEqual([]), { timeout: 90_000, interval: 1000 }),
  );
  const last = await ingest.stop();
  expect([last.code, last.stderr]).toEqual([0, expect.stringContaining("left for the next run 0\n")]);
  if (server) expect((await writer.stop()).code).toBe(0);
  expect((await gopipes(["spool", "check", dir]).ended).stdout).toContain("is sound, and holds 0 events");
  const kept = fs.existsSync(out) ? messagesIn(out) : [];
  expect(kept.filter((line) => line !== lineOf(Number(line.split(" ")[1])))).toEqual([]);
  expect(Object.keys(counts).sort()).toEqual(Object.keys(faults).sort());

  const summaries = checkCounts(ingest.runs);
  const failed = [...new Set([ingest, writer])].flatMap(({ runs }) => runs.filter((run) => run.code === 1));
  const causes = new Set(failed.map((run) => /^error: .*/m.exec(run.stderr)![0].replace(/\d+/g, "N")));
  console.log({
    seed: SEED,
    sent,
    runs: ingest.runs.length,
    summaries,
    exitsWith1: failed.length,
    causes,
    counts,
  });
}

describe.runIf(canMakeDisks())(
  "under random faults, every acked line is written",
  { timeout: 600_000 },
  () => {
    test("to a file", () => soak(false));
    test.runIf(installed("nats-server"))("through NATS", () => soak(true));
  },
);
