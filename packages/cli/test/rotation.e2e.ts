import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import {
  caughtUp,
  eventsIn,
  ingest,
  launch,
  MAIN,
  numbered,
  parseLines,
  ready,
  tempPath,
} from "./command.js";

/** The files beside `path`, in the order of their names, and then `path`. */
function filesOf(path: string) {
  const all = fs.readdirSync(dirname(path)).map((name) => join(dirname(path), name));
  return [...all.filter((other) => other !== path).sort(), path];
}

const messagesIn = (files: string[]) => files.flatMap(eventsIn).map(({ message }) => message);

describe.runIf(process.platform === "linux")("under load, no line is lost or repeated", () => {
  const [ROUNDS, EACH] = [100, 150];

  async function load(flags: string[], during: (round: number, hangUp: () => void) => void) {
    const service = await ingest(flags);
    for (let round = 0; round < ROUNDS; round++) {
      await service.send(...numbered(EACH, round * EACH));
      during(round, () => service.child.kill("SIGHUP"));
      await caughtUp(service.port);
    }
    expect((await service.stop()).code).toBe(0);
  }

  test("by --rotate, with SIGHUPs in between", async () => {
    const out = tempPath("out");
    await load(["--out", out, "--rotate", "20KB"], (_, hangUp) => hangUp());
    const files = filesOf(out);
    expect(messagesIn(files)).toEqual(numbered(ROUNDS * EACH));
    for (const file of files.slice(0, -1)) {
      expect(fs.statSync(file).size).toBeGreaterThan(19_800);
      expect(fs.statSync(file).size).toBeLessThanOrEqual(20_000);
    }
  });

  test.each([
    ["events", (path: string) => ["--out", path]],
    ["rejects", (path: string) => ["--format", "json", "--rejects", path]],
  ])("when the file of %s is renamed before each SIGHUP", async (_, flagsFor) => {
    const path = tempPath("out");
    await load(flagsFor(path), (round, hangUp) => {
      if (!fs.existsSync(path) || round > ROUNDS / 2) return;
      fs.renameSync(path, `${path}.${String(round).padStart(3, "0")}`);
      hangUp();
    });
    const files = filesOf(path);
    expect(messagesIn(files)).toEqual(numbered(ROUNDS * EACH));
    expect(files.filter((file) => fs.statSync(file).size > 0).length).toBeGreaterThan(1);
  });
});

test("if the path cannot be reopened, it says so and keeps its file", async () => {
  const out = tempPath("out");
  const service = await ingest(["--out", out]);
  fs.renameSync(out, `${out}.old`);
  fs.mkdirSync(out);
  service.child.kill("SIGHUP");
  await service.said("going on with the file that is open");
  await service.send("kept");
  expect([(await service.stop()).code, messagesIn([`${out}.old`])]).toEqual([0, ["kept"]]);
});

test("SIGHUP does not end a service that writes to standard output", async () => {
  const service = await ingest();
  service.child.kill("SIGHUP");
  await service.send("heard");
  await service.printed(1);
  expect((await service.stop()).code).toBe(0);
});

test.runIf(installed("prlimit"))(
  "when room runs out within a line, the count is true and the next run starts a new line",
  async () => {
    const out = tempPath("out");
    const command = [process.execPath, MAIN, "ingest", "--listen", "127.0.0.1:0", "--out", out];
    const first = await ready(launch("prlimit", ["--fsize=1000", ...command]));
    await first.send("fits");
    await until(() => expect(eventsIn(out)).toHaveLength(1));
    await first.send("x".repeat(1000));
    const { code, stderr } = await first.ended;
    expect(stderr).toContain(`error: cannot write to "${out}": file too large`);
    expect([code, summaryOf(stderr)]).toMatchObject([1, { written: 1, droppedBy: { aborted: 1 } }]);

    const second = await ingest(["--out", out]);
    await second.send("after");
    await second.stop();
    const [whole, , after] = fs.readFileSync(out, "utf8").split("\n");
    expect(parseLines(`${whole}\n${after}\n`)).toMatchObject([{ message: "fits" }, { message: "after" }]);
  },
);
