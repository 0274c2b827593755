// The service's files and folders: deleted, damaged, or on a disk that is full.
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import { freePort } from "@gopipes/test-support/servers";
import { canMakeDisks, smallDisk } from "@gopipes/test-support/small-disk";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { gopipes, ingest, launch, MAIN, ready, tempPath } from "./command.js";
import { linesOf, messagesIn, sendReliably } from "./reliable.js";
import { spoolOf } from "./spools.js";

const errorsIn = (stderr: string) => stderr.split("\n").filter((line) => line.startsWith("error:"));

test("a deleted --out is made anew, and has every line that was acked after that", async () => {
  const [out, report, lines] = [tempPath("events.jsonl"), tempPath("report.json"), linesOf(1000)];
  const service = await ingest(["--reliable", "--out", out, "--report", report]);
  for (const path of [out, report]) fs.rmSync(path);
  expect((await sendReliably(service.port, lines).ended).code).toBe(0);
  const { code, stderr } = await service.stop();
  expect([code, messagesIn(out).sort()]).toEqual([0, lines.sort()]);
  expect(stderr).toContain(`warning: "${out}" was deleted`);
  expect(JSON.parse(fs.readFileSync(report, "utf8"))).toMatchObject({ undelivered: 0 });
});

test("when the spool's folder is deleted, nothing more is acked, and it exits 1", async () => {
  const dir = tempPath("spool");
  const service = await ingest(["--reliable", "--spool", dir]);
  fs.rmSync(dir, { recursive: true });
  const sent = await sendReliably(service.port, linesOf(10), ["--ack-timeout", "500ms"]).ended;
  expect(sent.stderr).toContain("sent 0 lines");
  const { code, stdout, stderr } = await service.ended;
  expect([code, stdout]).toEqual([1, ""]);
  expect(errorsIn(stderr)).toEqual([expect.stringContaining("items.mdb was deleted while in use")]);
});

test("a spool that fails while the output is away is told at once, and the deadline ends the service", async () => {
  const away = ["--nats", `nats://127.0.0.1:${await freePort()}`];
  const [patient, brief] = [await spoolOf(5), await spoolOf(5)];
  const first = await ingest([
    "--spool",
    patient,
    ...away,
    "--shutdown-timeout",
    "1h",
    "--metrics",
    "127.0.0.1:0",
  ]);
  const second = await ingest(["--spool", brief, ...away, "--shutdown-timeout", "200ms"]);
  for (const each of [patient, brief]) fs.truncateSync(join(each, "items.mdb"), 8192);

  const [, url] = /^metrics on (\S+)$/m.exec(
    await first.said("was cut short while in use, and it held 5 items"),
  )!;
  const health = await fetch(`${url}/healthz`);
  expect([health.status, await health.text()]).toEqual([503, "failed\n"]);
  const { code, stderr } = await second.ended;
  expect([code, errorsIn(stderr).length]).toEqual([1, 1]);
  expect(stderr).toContain("left for the next run 0; lost to damage 5\n");
});

test("a damaged spool stops the start in one line, with its count and what to do", async () => {
  const dir = await spoolOf(3000);
  fs.truncateSync(join(dir, "items.mdb"), 100_000);
  expect(await gopipes(["ingest", "--listen", "127.0.0.1:0", "--spool", dir]).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^error: .* cut short, and it held 3000 items; "gopipes spool export" .*\n$/,
    ),
  });
});

test("events whose checksum is wrong are counted as lost, and the exit code is 1", async () => {
  const path = join(await spoolOf(3), "items.mdb");
  fs.writeFileSync(path, fs.readFileSync(path, "latin1").replaceAll("line 1", "LINE 1"), "latin1");
  const service = await ingest(["--spool", join(path, "..")]);
  await service.said("damaged on disk");
  const { code, stderr } = await service.stop();
  expect([code, errorsIn(stderr)]).toEqual([
    1,
    [expect.stringContaining("3 of its events had a wrong checksum")],
  ]);
  expect(stderr).toContain("received 0 = spooled 0 + dropped 0;");
  expect(stderr).toContain("left for the next run 0; lost to damage 3\n");
});

test("the exit code is 1 for such a loss even if the reader of standard output leaves", async () => {
  const path = join(await spoolOf(3), "items.mdb");
  fs.writeFileSync(path, fs.readFileSync(path, "latin1").replaceAll("line 1", "LINE 1"), "latin1");
  const service = await ingest(["--spool", join(path, "..")]);
  await service.said("damaged on disk");
  await once(service.child.stdout!.destroy(), "close");
  await service.send("unheard");
  expect(await service.ended).toMatchObject({ code: 1, stderr: expect.stringContaining("lost to damage 3") });
});

test.runIf(installed("prlimit"))(
  "a spool that reaches the limit on a file's size fails, and then drains",
  async () => {
    const flags = ["ingest", "--listen", "127.0.0.1:0", "--reliable", "--spool", tempPath("spool")];
    const start = (...more: string[]) =>
      ready(launch("prlimit", ["--fsize=400000", process.execPath, MAIN, ...flags, ...more]));
    const first = await start("--rate", "0.01", "--shutdown-timeout", "0");
    sendReliably(first.port, linesOf(5000));
    const { code, stderr } = await first.ended;
    expect([code, errorsIn(stderr)]).toEqual([1, [expect.stringContaining("file too large")]]);
    const [, left] = /left for the next run (\d+)/.exec(stderr)!;
    expect((await (await start()).stop()).stderr).toContain(
      `written ${left}, dropped 0; left for the next run 0`,
    );
  },
);

describe.runIf(canMakeDisks())("a full disk", () => {
  test("under the spool is named, holds the sender back, and ends with no restart", async () => {
    const disk = await smallDisk(2 ** 22);
    const [out, lines] = [tempPath("events.jsonl"), linesOf(2000)];
    const service = await ingest(["--reliable", "--spool", disk.path("spool"), "--out", out]);
    disk.fill();
    const sender = sendReliably(service.port, lines);
    await service.said(
      `spool is waiting: cannot write to the spool "${disk.path("spool")}": its disk is full`,
    );
    disk.makeRoom();
    expect((await sender.ended).code).toBe(0);
    const { code, stderr } = await service.stop();
    expect([code, errorsIn(stderr), messagesIn(out).sort()]).toEqual([0, [], lines.sort()]);
  });

  test("does not keep a spool from draining, and no run writes an event again", async () => {
    const disk = await smallDisk(2 ** 22);
    const [dir, out] = [await spoolOf(5000, disk.path("spool")), tempPath("events.jsonl")];
    for (const written of [5000, 0]) {
      disk.fill();
      const { code, stderr } = await (await ingest(["--spool", dir, "--out", out])).stop();
      expect([code, stderr]).toEqual([
        0,
        expect.stringContaining(`written ${written}, dropped 0; left for the next run 0`),
      ]);
    }
    expect(messagesIn(out)).toEqual(linesOf(5000));
  });

  test("under the output behind a spool is an output that is away", async () => {
    const disk = await smallDisk(2 ** 22);
    const out = disk.path("events.jsonl");
    disk.fill(4096);
    const service = await ingest(["--spool", await spoolOf(1000), "--out", out]);
    await service.said(`write is waiting: cannot write to "${out}": no space left on device`);
    disk.makeRoom();
    await service.said("write goes on: its disk has room");
    expect([(await service.stop()).code, messagesIn(out)]).toEqual([0, linesOf(1000)]);
  });

  test("under the rejects of plain UDP does not hold up the events", async () => {
    const disk = await smallDisk(4096);
    disk.fill();
    const service = await ingest([
      "--format",
      "json",
      "--spool",
      tempPath("spool"),
      "--rejects",
      disk.path("rejects"),
    ]);
    for (let round = 0; round < 6; round++) await service.send("not JSON\n".repeat(1000));
    await service.send("{}");
    await service.said("lines that are not in the format are only counted");
    await service.printed(1);
  });

  test("under the spool has room once an idle output there is deleted", async () => {
    const disk = await smallDisk(2 ** 21);
    const out = disk.path("events.jsonl");
    fs.writeFileSync(out, "\n".repeat(2 ** 20));
    const service = await ingest(["--reliable", "--spool", disk.path("spool"), "--out", out]);
    disk.fill();
    const sender = sendReliably(service.port, ["one"]);
    await service.said("spool is waiting");
    fs.rmSync(out);
    expect((await sender.ended).code).toBe(0);
    expect([(await service.stop()).code, messagesIn(out)]).toEqual([0, ["one"]]);
  });

  test("under the rejects is named at the deadline, and only lines that were kept count as rejected", async () => {
    const disk = await smallDisk(4096);
    disk.fill();
    const flags = ["--format", "json", "--rejects", disk.path("rejects"), "--shutdown-timeout", "100ms"];
    const service = await ingest(["--reliable", "--spool", tempPath("spool"), ...flags]);
    sendReliably(service.port, ["not JSON"]);
    await service.said("rejects is waiting");
    const { code, stderr } = await service.stop();
    expect([code, errorsIn(stderr)]).toEqual([
      1,
      [expect.stringContaining('"rejects" was waiting for disk space')],
    ]);
    expect(stderr).toMatch(/^received .*aborted 1\b/m);
    expect(stderr).not.toContain("rejected");
  });

  test("is named when a stop runs out of time", async () => {
    const disk = await smallDisk(2 ** 20);
    const service = await ingest(["--spool", disk.path("spool"), "--shutdown-timeout", "100ms"]);
    disk.fill();
    await service.send("one");
    await service.said("its disk is full");
    const { code, stderr } = await service.stop();
    expect([code, errorsIn(stderr)]).toEqual([
      1,
      [expect.stringContaining('with 1 undelivered, while the stage "spool" was waiting for disk space')],
    ]);
  });

  test.each([0, 24])("with %i KB free refuses a first start in one line, and not the next", async (free) => {
    const disk = await smallDisk(2 ** 20);
    const flags = ["--listen", "127.0.0.1:0", "--spool", disk.path("spool")];
    disk.fill(free * 1024);
    expect(await gopipes(["ingest", ...flags]).ended).toMatchObject({
      code: 1,
      stderr: `error: cannot open the spool "${disk.path("spool")}": its disk is full (ENOSPC); make room there\n`,
    });
    disk.makeRoom();
    const service = await ingest(flags);
    await service.send("one");
    await service.printed(1);
  });

  test("under standard error stops nothing", async () => {
    const disk = await smallDisk(4096);
    const [log, out, port] = [fs.openSync(disk.path("log"), "a"), tempPath("out"), await freePort()];
    disk.fill();
    const flags = ["ingest", "--reliable", "--listen", `127.0.0.1:${port}`, "--out", out];
    const service = gopipes(flags, { stdio: ["ignore", "ignore", log] });
    fs.closeSync(log);
    await until(() => expect(fs.existsSync(out)).toBe(true));
    expect((await sendReliably(port, ["one"]).ended).code).toBe(0);
    expect([(await service.stop()).code, messagesIn(out)]).toEqual([0, ["one"]]);
  });
});
