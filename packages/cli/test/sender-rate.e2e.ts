import { hasSecondLoopback } from "@gopipes/test-support/machine";
import { summaryOf } from "@gopipes/test-support/summary";
import { describe, expect, test } from "vitest";
import { caughtUp, client, ingest, numbered, parseLines } from "./command.js";

// `caughtUp` reads /proc.
describe.runIf(process.platform === "linux" && hasSecondLoopback())("with --sender-rate", () => {
  /** The output is slower than the flood, and the queue is a quarter of it. */
  async function floodBesideQuiet(flood: string[], flags: string[]) {
    const service = await ingest(["--rate", "200", "--queue", "500", ...flags]);
    const quiet = await client(service.port, "127.0.0.2");
    const start = performance.now();
    for (const message of numbered(20)) {
      await service.send(...flood);
      await quiet(message);
      // The kernel's buffer is shared and can be small, so each round is read before the next.
      await caughtUp(service.port);
    }
    const { stdout, stderr } = await service.stop();
    const events = parseLines(stdout);
    const heard = events
      .filter(({ source }) => source.startsWith("127.0.0.2:"))
      .map(({ message }) => message);
    const seconds = (performance.now() - start) / 1000;
    return { heard, flooded: events.length - heard.length, seconds, ...summaryOf(stderr) };
  }

  test.each([
    ["datagrams", numbered(100), 2000],
    ["metrics in few datagrams", ["a:1|c\n".repeat(1000)], 20_000],
  ])("a flood of %s costs a quiet sender nothing", async (_, flood, size) => {
    const { heard, flooded, seconds, droppedBy } = await floodBesideQuiet(flood, ["--sender-rate", "20"]);
    expect(heard).toEqual(numbered(20));
    expect(flooded).toBeGreaterThanOrEqual(20);
    expect(flooded).toBeLessThanOrEqual(20 + 20 * seconds);
    expect(droppedBy).toEqual({ limited: size - flooded });
  });

  test("a host gains nothing by changing its port, and is named", async () => {
    const service = await ingest(["--sender-rate", "0.001"]);
    for (const message of numbered(3)) await (await client(service.port))(message);
    const { stderr } = await service.stop();
    expect(stderr).toContain("127.0.0.1 sends more than --sender-rate");
    expect(summaryOf(stderr)).toMatchObject({ written: 1, droppedBy: { limited: 2 } });
  });
});
