import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import { connect as connectSecurely } from "node:tls";
import { chunksOf, gelf } from "@gopipes/test-support/gelf";
import { canMakeNetworks } from "@gopipes/test-support/network";
import { summaryOf } from "@gopipes/test-support/summary";
import { expect, test } from "vitest";
import {
  client,
  eventsIn,
  gopipes,
  ingest,
  launch,
  listening,
  MAIN,
  messagesOf,
  parseLines,
  tempPath,
} from "./command.js";
import { fileOf, messagesIn, sendReliably, socketOn } from "./reliable.js";

const withListeners = (...args: string[]) =>
  listening(
    gopipes(["ingest", ...args]),
    args.filter((arg) => arg === "--from" || arg === "--listen").length,
  );

test.each([[[]], [["--workers", "2"]], [["--sender-rate", "100", "--dedupe", "1m"]]])(
  "with %j, each listener reads its own format, and has its line in the summary",
  async (more) => {
    const rejects = tempPath("rejects.jsonl");
    const from = ["statsd", "text", "gelf"].flatMap((name) => ["--from", `udp://127.0.0.1:0?format=${name}`]);
    const service = await withListeners("--listen", "127.0.0.1:0", ...from, "--rejects", rejects, ...more);
    const [auto, statsd, text, chunked] = service.ports as [number, number, number, number];
    await (
      await client(auto)
    )("<13>hello");
    await (
      await client(statsd)
    )("a:1|c\nb:1|c", "<13>not statsd");
    await (
      await client(text)
    )("c:1|c");
    const socket = await socketOn();
    for (const chunk of chunksOf(Buffer.from(gelf("in chunks")), 3, 1))
      socket.send(chunk, chunked, "127.0.0.1");
    await service.printed(5);

    const { code, stdout, stderr } = await service.stop();
    expect(code).toBe(0);
    expect(
      parseLines(stdout)
        .map((event) => `${event.format} ${event.name ?? event.message}`)
        .sort(),
    ).toEqual(["gelf in chunks", "statsd a", "statsd b", "syslog hello", "text c:1|c"]);
    expect(eventsIn(rejects)).toMatchObject([{ format: "statsd", message: "<13>not statsd" }]);
    expect(summaryOf(stderr)).toMatchObject({ written: 5, droppedBy: { rejected: 1 } });
    expect(stderr).toContain("received 6 (datagrams 7) =");
    expect(stderr).toContain(`from udp://127.0.0.1:${statsd}: datagrams 2, dropped 0; dropped by the kernel`);
  },
);

test("--reliable is for the UDP listeners, and TCP works beside them", async () => {
  const out = tempPath("events.jsonl");
  const from = ["--from", "udp://127.0.0.1:0", "--from", "tcp://127.0.0.1:0"];
  const service = await withListeners(...from, "--reliable", "--sender-rate", "100", "--out", out);
  await once(connect(service.ports[1]!, "127.0.0.1").end("by tcp\n").resume(), "close");
  expect((await sendReliably(service.ports[0]!, ["by udp"]).ended).code).toBe(0);
  expect((await service.stop()).code).toBe(0);
  expect(messagesIn(out).sort()).toEqual(["by tcp", "by udp"]);
});

test("a TLS sender on a plain listener is turned away with one line, and makes no events", async () => {
  const service = await withListeners("--from", "tcp://127.0.0.1:0");
  await once(connectSecurely(service.ports[0]!, "127.0.0.1"), "error");
  const { stdout, stderr } = await service.stop();
  expect({ stdout, stderr }).toEqual({
    stdout: "",
    stderr: expect.stringContaining("the sender speaks TLS"),
  });
});

test("a second listener whose port is taken ends the start, in one line", async () => {
  const { port } = (await socketOn()).address();
  const { code, stderr } = await gopipes([
    "ingest",
    "--listen",
    "127.0.0.1:0",
    "--from",
    `udp://127.0.0.1:${port}`,
  ]).ended;
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringMatching(new RegExp(`^error: .*${port}.*\n$`)),
  });
});

test("a repeated --listen or --out keeps the last, and says so", async () => {
  const [first, last] = [tempPath("first"), tempPath("last")];
  const service = await ingest(["--listen", "127.0.0.1:0", "--out", first, "--out", last]);
  await service.send("hello");
  const { stderr } = await service.stop();
  expect(stderr.match(/^listening on/gm)).toHaveLength(1);
  expect(stderr).toContain("warning: --listen is repeated, and only the last counts (127.0.0.1:0)");
  expect(stderr).toContain(`warning: --out is repeated, and only the last counts (${last})`);
  expect([existsSync(first), eventsIn(last).length]).toEqual([false, 1]);
});

test.runIf(canMakeNetworks())("a multicast address joins its group", async () => {
  const network = 'ip link set lo up multicast on && ip route add 224.0.0.0/4 dev lo && exec "$@"';
  const args = [process.execPath, MAIN, "ingest", "--from", "udp://239.1.1.1:5000?interface=lo"];
  const service = launch("unshare", ["-rn", "sh", "-c", network, "sh", ...args]);
  await service.said("listening on udp://239.1.1.1:5000");
  const inside = ["-t", String(service.child.pid), "-U", "-n", "--preserve-credentials"];
  await launch("nsenter", [
    ...inside,
    process.execPath,
    MAIN,
    "send",
    "--to",
    "239.1.1.1:5000",
    fileOf(["hello"]),
  ]).ended;
  await service.printed(1);
  expect(messagesOf((await service.stop()).stdout)).toEqual(["hello"]);
});
