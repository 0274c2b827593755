import { summaryOf } from "@gopipes/test-support/summary";
import { expect, test } from "vitest";
import { gopipes, tempPath } from "./command.js";
import { fileOf, linesOf, messagesIn, sendReliably } from "./reliable.js";
import { reportIn, stageOf, withWorkers } from "./workers.js";

const DIES_NOW_AND_THEN = "if (Math.random() < 1 / 10_000) process.exit(1); return event;";

test.each(["", "--spool"])(
  "no line of a --reliable %s transfer is lost to workers that keep dying",
  async (spool) => {
    const [lines, out] = [linesOf(150_000), tempPath("out")];
    const flags = ["--reliable", "--out", out, ...(spool ? [spool, tempPath("spool")] : [])];
    const dying = [...flags, ...stageOf(DIES_NOW_AND_THEN)];
    let service = await withWorkers(dying);
    const listen = ["--listen", `127.0.0.1:${service.port}`];
    const sent = sendReliably(service.port, lines).ended.then(({ code }) => ({ sent: code }));
    let deaths = 0;
    for (; "code" in (await Promise.race([sent, service.ended])); deaths++) {
      expect(await service.ended).toMatchObject({ code: 1, stderr: expect.stringContaining("died") });
      service = await withWorkers([...dying, ...listen]);
    }
    await service.stop();
    const last = await (
      await withWorkers([...flags, ...stageOf("return event"), "--shutdown-timeout", "1h"])
    ).stop();
    expect([await sent, last.code, deaths > 0]).toEqual([{ sent: 0 }, 0, true]);
    expect([...new Set(messagesIn(out))].sort()).toEqual(lines.sort());
  },
  300_000,
);

test("under a flood, lines keep their order, and the counts are true", async () => {
  const [out, report] = [tempPath("out"), tempPath("report")];
  const service = await withWorkers(["--workers", "4", "--out", out, "--report", report, "--queue", "2000"]);
  await gopipes(["send", "--to", `127.0.0.1:${service.port}`, fileOf(linesOf(1_000_000))]).ended;
  const { code, stderr } = await service.stop();
  const numbers = messagesIn(out).map((line) => Number(line.split(" ")[1]));
  expect([code, reportIn(report).undelivered, summaryOf(stderr).written]).toEqual([0, 0, numbers.length]);
  expect(numbers.findIndex((number, at) => number <= (numbers[at - 1] ?? -1))).toBe(-1);
}, 300_000);
