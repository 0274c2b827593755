// Several outputs together. Each kind of output has tests of its own.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHTTPServer } from "node:http";
import { type AddressInfo, createServer } from "node:net";
import { installed } from "@gopipes/test-support/installed";
import { sharedServer } from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { describe, expect, onTestFinished, test } from "vitest";
import { gopipes, ingest, messagesOf, moduleOf, numbered, tempPath } from "./command.js";
import { messagesIn, sendReliably } from "./reliable.js";

/** A TCP server that keeps what it is sent, and is away until `start`. */
async function peer() {
  let text = "";
  const server = createServer((socket) => socket.on("error", () => {}).on("data", (data) => (text += data)));
  const start = (port: number) => once(server.listen(port, "127.0.0.1"), "listening");
  await start(0);
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  onTestFinished(() => void server.close());
  return { url: `tcp://127.0.0.1:${port}`, start: () => start(port), text: () => text };
}

const SETUPS: [string, () => string[]][] = [
  ["no other flag", () => []],
  ["--workers", () => ["--workers", "2"]],
  ["--spool", () => ["--spool", tempPath("spool")]],
  [
    "--pipeline",
    () => ["--pipeline", moduleOf("export default (prev) => Stream.from(prev).map((event) => event);")],
  ],
];

test.each(SETUPS)("with %s, every output gets every event that it can carry", async (_, flags) => {
  const [json, statsd, out] = [await peer(), await peer(), tempPath("events.jsonl")];
  await Promise.all([json.start(), statsd.start()]);
  const service = await ingest([
    "--out",
    out,
    "--to",
    json.url,
    "--to",
    `${statsd.url}?format=statsd`,
    ...flags(),
  ]);
  await service.send("hello", "hits:1|c", '{"id":9007199254740993}');
  const { code, stdout, stderr } = await service.stop();

  expect({ code, stdout }).toEqual({ code: 0, stdout: "" });
  expect(json.text()).toBe(readFileSync(out, "utf8"));
  expect(json.text()).toContain('"data":{"id":9007199254740993}');
  expect(statsd.text()).toBe("hits:1|c\n");
  expect(stderr).toContain("passed on 3");
  expect(stderr.split("\n").slice(-4)).toEqual([
    `to "${out}": written 3, dropped 0`,
    `to ${json.url}: written 3, dropped 0`,
    `to ${statsd.url}: written 1, dropped 2 (filtered 2)`,
    "",
  ]);
});

test("an output that is away holds the others and the acks back, and loses nothing", async () => {
  const [away, out, lines] = [await peer(), tempPath("events.jsonl"), numbered(3000)];
  const service = await ingest(["--reliable", "--out", out, "--to", away.url]);
  const sender = sendReliably(service.port, lines);
  await until(() => expect(messagesIn(out).length).toBeGreaterThanOrEqual(1024));
  expect([sender.child.exitCode, messagesIn(out).length]).toEqual([null, 1024]);

  await away.start();
  expect((await sender.ended).code).toBe(0);
  expect((await service.stop()).code).toBe(0);
  for (const messages of [messagesIn(out), messagesOf(away.text())])
    expect(messages.sort()).toEqual(lines.sort());
});

test("a stop that an output outlasts names it, and counts what it lacks", async () => {
  const [away, out, report] = [await peer(), tempPath("events.jsonl"), tempPath("report.json")];
  const service = await ingest([
    "--out",
    out,
    "--to",
    away.url,
    "--shutdown-timeout",
    "300ms",
    "--report",
    report,
  ]);
  await service.send(...numbered(50));
  const { code, stderr } = await service.stop();
  expect(code).toBe(1);
  expect(stderr).toContain(`with 50 undelivered, while the stage "${away.url}" was waiting for its server`);
  expect(stderr).toContain(`to ${away.url}: written 0, dropped 50 (aborted 50)`);
  expect(messagesIn(out)).toEqual(numbered(50));
  const names = JSON.parse(readFileSync(report, "utf8")).stages.map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
  expect(names).toEqual(expect.arrayContaining(["receive", "broadcast", "write", away.url]));
});

test("behind a spool, what one output lacks at a stop is there for the next run", async () => {
  const away = await peer();
  const args = [
    "--out",
    tempPath("out"),
    "--to",
    away.url,
    "--spool",
    tempPath("spool"),
    "--shutdown-timeout",
    "600ms",
  ];
  const first = await ingest(args);
  await first.send(...numbered(50));
  const { code, stderr } = await first.stop();
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("left for the next run 50") });

  await away.start();
  const second = await ingest(args);
  await until(() => expect(messagesOf(away.text())).toEqual(numbered(50)));
  expect((await second.stop()).stderr).toContain("left for the next run 0");
});

describe("with overflow=drop", () => {
  test.each(SETUPS.slice(0, 3))(
    "and %s, an output that is away holds nothing back, and its loss is counted",
    async (_, flags) => {
      const [away, out, lines] = [await peer(), tempPath("events.jsonl"), numbered(15_000)];
      const to = ["--to", `${away.url}?overflow=drop`, "--shutdown-timeout", "1h"];
      const service = await ingest(["--reliable", "--out", out, ...to, ...flags()]);
      expect((await sendReliably(service.port, lines).ended).code).toBe(0);
      const { code, stderr } = await service.stop();

      expect(code).toBe(0);
      expect(messagesIn(out).sort()).toEqual(lines.sort());
      expect(stderr).toContain(`queue for ${away.url} is dropping (overflow)`);
      expect(stderr).toMatch(
        new RegExp(`^to ${away.url}: written 0, dropped 15000 \\(overflow \\d+, aborted \\d+\\)$`, "m"),
      );
    },
  );

  test("a stop waits for the answer to a request that is under way", async () => {
    const server = createHTTPServer(
      (request, response) => request.resume() && setTimeout(() => response.end(), 1500),
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const service = await ingest([
      "--to",
      `http://127.0.0.1:${(server.address() as AddressInfo).port}#overflow=drop`,
    ]);
    await service.send("hello");
    expect((await service.stop()).stderr).toContain("written 1, dropped 0");
  });

  test("it gets what waited for it when it is back, also as the only output", async () => {
    const away = await peer();
    const service = await ingest(["--to", `${away.url}?overflow=drop`, "--spool", tempPath("spool")]);
    await service.said(
      "warning: every output has overflow=drop, so --spool does not protect any event from loss",
    );
    await service.send(...numbered(50));
    await away.start();
    await until(() => expect(messagesOf(away.text())).toEqual(numbered(50)));
    expect(await service.stop()).toMatchObject({ code: 0, stdout: "" });
  });
});

test("an output that fails ends the service, and the others keep what they were given", async () => {
  const other = await peer();
  await other.start();
  const service = await ingest(["--out", "-", "--to", other.url]);
  service.child.stdout!.destroy();
  await service.send("hello");
  const { code, stderr } = await service.ended;
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^error: .*standard output/m) });
  expect(messagesOf(other.text())).toEqual(["hello"]);
});

describe.runIf(installed("nats-server"))("beside NATS", () => {
  const nats = sharedServer();

  test("behind a spool, another output gets the events without their ids", async () => {
    const other = await peer();
    await other.start();
    const service = await ingest(["--nats", nats.url, "--spool", tempPath("spool"), "--to", other.url]);
    await service.send("hello");
    expect((await service.stop()).stderr).toContain("to NATS: written 1, dropped 0");
    const consumer = gopipes(["consume", "--nats", nats.url]);
    await consumer.printed(1);
    expect((await consumer.stop()).stdout).toBe(other.text());
  });
});
