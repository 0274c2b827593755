import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { installed } from "@gopipes/test-support/installed";
import { hasDevFull } from "@gopipes/test-support/machine";
import { ownServer, sharedServer, storedOn } from "@gopipes/test-support/nats";
import { freePort } from "@gopipes/test-support/servers";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { gopipes, ingest, messagesOf, parseLines, ROOT, tempPath } from "./command.js";
import { linesOf, sendReliably } from "./reliable.js";

describe.runIf(installed("nats-server"))("with a NATS server", () => {
  const nats = sharedServer();
  const consume = (...args: string[]) => gopipes(["consume", "--nats", nats.url, ...args]);

  test("an event is stored as its line of JSON, and each group writes that line", async () => {
    const out = tempPath("out");
    const [printer, archiver] = [consume(), consume("--group", "archive", "--out", out)];
    const service = await ingest(["--nats", nats.url]);
    await service.send("é\u009b\u202e", '{"id":9007199254740993}');
    const published = await service.stop();
    expect(published).toMatchObject({ code: 0, stdout: "" });
    expect(summaryOf(published.stderr)).toMatchObject({ received: 2, written: 2 });

    // Later releases read these, so this is never to change.
    const stored = await nats.stored("gopipes.events");
    const origin = /^\{"receivedAt":"[\d-]{10}T[\d:.]{12}Z","source":"127\.0\.0\.1:\d+",/;
    expect(stored.map((line) => line.replace(origin, "{"))).toEqual([
      '{"format":"text","message":"é\\u009b\\u202e"}',
      '{"format":"json","data":{"id":9007199254740993}}',
    ]);

    const lines = `${stored.join("\n")}\n`;
    await printer.printed(2);
    expect(await printer.stop()).toEqual({
      code: 0,
      stdout: lines,
      stderr: [
        "consuming gopipes.events in the group gopipes",
        `connected to ${nats.url}`,
        "stopping; a second signal aborts",
        "received 2 = written 2 + dropped 0\n",
      ].join("\n"),
    });
    await until(() => expect(readFileSync(out, "utf8")).toBe(lines));
    await archiver.stop();
    for (const group of ["gopipes", "archive"])
      expect(await nats.group("gopipes.events", group)).toMatchObject({ num_pending: 0, num_ack_pending: 0 });
  });

  test("another publisher's JSON becomes one harmless line, and what is not JSON is rejected", async () => {
    const subject = await nats.streamWith(['{\r\n\t"a": "\u009b"}', "\u001b[2J", ""]);
    await nats.connection.request(subject, Uint8Array.of(0x22, 0xff, 0x22));
    await nats.connection.request(subject, "[]");
    const consumer = consume("--subject", subject);
    await consumer.printed(2);
    const { code, stdout, stderr } = await consumer.stop();
    expect([code, stdout]).toEqual([0, '{   "a": "\\u009b"}\n[]\n']);
    expect(stderr).toContain(`message 2 of the stream, on ${subject}, is not JSON`);
    expect(stderr).toContain("received 5 = written 2 + dropped 3 (rejected 3)\n");
    expect(await nats.group(subject)).toMatchObject({ num_ack_pending: 0 });
  });

  test.runIf(hasDevFull())("what consume cannot write stays for the group", async () => {
    const subject = await nats.streamWith(["1", "2"]);
    expect((await consume("--subject", subject, "--out", "/dev/full").ended).code).toBe(1);
    const next = consume("--subject", subject);
    await next.printed(2);
    expect(parseLines((await next.stop()).stdout).sort((a, b) => a - b)).toEqual([1, 2]);
  });

  test("consume removes the part of a line that a kill left", async () => {
    const [subject, out] = [await nats.streamWith(['{"n":2}']), tempPath("out")];
    writeFileSync(out, '{"n":1}\n{"n');
    consume("--subject", subject, "--out", out);
    await until(() => expect(readFileSync(out, "utf8")).toBe('{"n":1}\n{"n":2}\n'));
  });

  test("with --reliable, a line is acked when the server has it, or with --spool when the spool has", async () => {
    const server = await ownServer();
    await server.stop();
    const lines = linesOf(50);
    const spooling = [
      "--reliable",
      "--nats",
      server.url,
      "--subject",
      "spooled",
      "--spool",
      tempPath("spool"),
    ];
    const [direct, first] = await Promise.all([
      ingest(["--reliable", "--nats", server.url]),
      ingest(spooling),
    ]);
    const waiting = sendReliably(direct.port, lines);
    expect((await sendReliably(first.port, lines).ended).code).toBe(0);
    await first.stop("SIGKILL");
    await waiting.said("no ack from");

    await server.start();
    const second = await ingest(spooling);
    expect((await waiting.ended).code).toBe(0);
    expect((await second.stop()).stderr).toContain("written 50, dropped 0; left for the next run 0");
    for (const subject of ["gopipes.events", "spooled"]) {
      const stored = (await storedOn(server, subject)).map((line): string => JSON.parse(line).message);
      expect(stored.sort()).toEqual(lines.toSorted());
    }
  });

  /** Two spools with the same events, as one is before a publish and after a kill that lost its acks. */
  async function spoolAndCopy(lines: string[]) {
    const [spool, copy] = [tempPath("spool"), tempPath("copy")];
    const away = `nats://127.0.0.1:${await freePort()}`;
    const service = await ingest(["--reliable", "--nats", away, "--spool", spool]);
    expect((await sendReliably(service.port, lines).ended).code).toBe(0);
    await service.stop("SIGKILL");
    cpSync(spool, copy, { recursive: true });
    return [spool, copy];
  }

  test("what a spool sends again is stored once, and events that are alike are all stored", async () => {
    const subject = await nats.streamWith([]);
    const ends: string[] = [];
    for (const spool of await spoolAndCopy(Array(50).fill("same"))) {
      const flags = ["--nats", nats.url, "--subject", subject, "--spool", spool, "--rate", "9999"];
      ends.push((await (await ingest(flags)).stop()).stderr);
    }
    expect((await nats.stored(subject)).map((line) => JSON.parse(line).message)).toEqual(
      Array(50).fill("same"),
    );
    expect(ends[1]).toContain("publish is dropping (duplicate): an earlier run has already published");
    expect(ends[1]).toContain("written 0, dropped 50 (duplicate 50); left for the next run 0");
  });

  test("behind a spool, a user's stages get bare events, and all that they make is stored", async () => {
    const [subject, module] = [await nats.streamWith([]), tempPath("twice.mjs")];
    const converter = pathToFileURL(`${ROOT}/packages/pipes/converter/dist/index.js`);
    writeFileSync(
      module,
      `import { FlatMapPipe } from "${converter.href}";
       export default (prev) => FlatMapPipe.newWithPipeline(prev, (event) => [event, event]);`,
    );
    const flags = ["--subject", subject, "--spool", tempPath("spool"), "--pipeline", module];
    const service = await ingest(["--nats", nats.url, ...flags]);
    await service.send("one");
    await service.stop();
    expect((await nats.stored(subject)).map((line) => JSON.parse(line).message)).toEqual(["one", "one"]);
  });

  test("an event that the stream can never take goes to --rejects, and the rest go on", async () => {
    const subject = await nats.streamWith([], { max_msg_size: 500 });
    const rejects = tempPath("rejects");
    const flags = ["--nats", nats.url, "--subject", subject, "--rejects", rejects, "--rotate", "1MB"];
    const service = await ingest(flags);
    await service.send("before", "x".repeat(500), "after");
    const { code, stderr } = await service.stop();
    expect([code, summaryOf(stderr).droppedBy]).toEqual([0, { "too-large": 1 }]);
    expect(stderr).not.toContain("stays empty");
    expect((await nats.stored(subject)).map((line) => JSON.parse(line).message)).toEqual(["before", "after"]);
    const [kept, ...others] = parseLines(readFileSync(rejects, "utf8"));
    expect(kept.rejected).toContain("message size exceeds maximum allowed");
    expect([JSON.parse(kept.message).message, others]).toEqual(["x".repeat(500), []]);
  });

  test.runIf(existsSync("/dev/full"))(
    "an event that is too large is acked only once --rejects has it",
    async () => {
      const subject = await nats.streamWith([], { max_msg_size: 500 });
      const [spool, rejects] = [tempPath("spool"), tempPath("rejects")];
      const flags = ["--nats", nats.url, "--subject", subject, "--spool", spool, "--shutdown-timeout", "2s"];
      const first = await ingest([...flags, "--rejects", "/dev/full"]);
      await first.send("x".repeat(500));
      expect(await first.ended).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("written 0, dropped 0; left for the next run 1"),
      });
      const second = await ingest([...flags, "--rejects", rejects]);
      await second.said("publish is dropping (too-large)");
      expect(readFileSync(rejects, "utf8")).toContain("x".repeat(500));
      expect((await second.stop()).stderr).toContain(
        "written 0, dropped 1 (too-large 1); left for the next run 0",
      );
    },
  );

  test("both commands start while the server is away, say so once, and go on when it is back", async () => {
    const server = await ownServer();
    await server.stop();
    const consumer = gopipes(["consume", "--nats", server.url]);
    const service = await ingest(["--nats", server.url]);
    await service.send("early");
    const waiting = `waiting for NATS at ${server.url}: the connection was refused\n`;
    await Promise.all([service.said(waiting), consumer.said(waiting)]);
    await server.start();
    await consumer.printed(1);
    const [published, consumed] = await Promise.all([service.stop(), consumer.stop()]);
    expect(messagesOf(consumed.stdout)).toEqual(["early"]);
    for (const { code, stderr } of [published, consumed])
      expect([code, stderr.split(waiting).length]).toEqual([0, 2]);
  });

  test("stopped while the server is away, ingest counts what it could not publish, and exits 1", async () => {
    const server = await ownServer();
    await server.stop();
    const service = await ingest(["--nats", server.url, "--shutdown-timeout", "100ms"]);
    await service.send("one", "two");
    const { code, stderr } = await service.stop();
    expect([code, summaryOf(stderr).droppedBy]).toEqual([1, { aborted: 2 }]);
  });

  test("the password comes from the environment, and a wrong one ends the command unprinted", async () => {
    const server = await ownServer({ config: "authorization { user: app, password: right-secret }" });
    const as = (password: string) => ({ env: { NATS_USER: "app", NATS_PASSWORD: password } });
    const service = await ingest(["--nats", server.url], as("right-secret"));
    await service.send("hello");
    expect(await service.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining("secret") });
    expect(await storedOn(server, "gopipes.events", { user: "app", pass: "right-secret" })).toHaveLength(1);

    for (const command of [["ingest", "--listen", "127.0.0.1:0"], ["consume"]]) {
      const { code, stderr } = await gopipes([...command, "--nats", server.url], as("wrong-secret")).ended;
      expect(stderr).toMatch(/^error: NATS at .*Authorization Violation.*NATS_PASSWORD/m);
      expect([code, stderr.includes("secret")]).toEqual([1, false]);
    }
  });

  test("the client is loaded only for --nats", async () => {
    const probe = tempPath("probe.mjs");
    writeFileSync(
      probe,
      `import { createRequire } from "node:module";
       const { cache } = createRequire(import.meta.url);
       process.on("exit", () => console.log(Object.keys(cache).some((path) => path.includes("@nats-io"))));`,
    );
    const env = { NODE_OPTIONS: `--import ${pathToFileURL(probe).href}` };
    const loads = async (...args: string[]) => (await (await ingest(args, { env })).stop()).stdout;
    expect(await Promise.all([loads(), loads("--nats", nats.url)])).toEqual(["false\n", "true\n"]);
  });
});
