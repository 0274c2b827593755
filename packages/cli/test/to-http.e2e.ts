import { readFileSync, writeFileSync } from "node:fs";
import { certificates } from "@gopipes/test-support/certificates";
import { serve } from "@gopipes/test-support/http-server";
import { installed } from "@gopipes/test-support/installed";
import { freePort } from "@gopipes/test-support/servers";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { eventsIn, ingest, launch, moduleOf, numbered, tempPath } from "./command.js";
import { linesOf, messagesIn, sendReliably } from "./reliable.js";

const messages = (lines: string[]): string[] => lines.map((line) => JSON.parse(line).message);

function fileWith(text: string) {
  const path = tempPath("headers");
  writeFileSync(path, text);
  return path;
}

test("events are posted to the URL as given, with its options, and the last batch goes at a stop", async () => {
  const { url, posts, stored, sizes } = await serve();
  const headers = fileWith("\ufeffX-One: a: b\r\n\r\n# a note\r\nX-Two:2");
  const to = `${url}/in?q=a+b%20'c'&gzip=no#gzip&batch=4&timeout=9s&headers=${headers}&auth=TOKEN`;
  const service = await ingest(["--to", to], { env: { ...process.env, TOKEN: "Bearer abc\n" } });
  await service.send(...numbered(10));
  const { code, stdout, stderr } = await service.stop();
  expect([code, stdout, messages(stored), Math.max(...sizes())]).toEqual([0, "", numbered(10), 4]);
  expect(posts[0]).toMatchObject({
    url: "/in?q=a+b%20'c'&gzip=no",
    headers: { "content-encoding": "gzip", "x-one": "a: b", "x-two": "2", authorization: "Bearer abc" },
  });
  expect(summaryOf(stderr)).toMatchObject({ received: 10, written: 10 });
});

test("what the server refuses is in --rejects, with its words, by the time that the sender has its acks", async () => {
  const { url, stored } = await serve(({ body }) =>
    body.includes("bad") ? [400, "no such column"] : body.includes("big") ? 413 : 200,
  );
  const rejects = tempPath("rejects");
  const service = await ingest(["--reliable", "--rejects", rejects, "--to", `${url}#batch=1`]);
  expect((await sendReliably(service.port, ["bad", "good", "big"]).ended).code).toBe(0);
  expect(eventsIn(rejects).map(({ rejected, message }) => [rejected, JSON.parse(message).message])).toEqual([
    [`${url} answered 400 Bad Request: no such column`, "bad"],
    [expect.stringContaining("answered 413"), "big"],
  ]);
  const { stderr } = await service.stop();
  expect(summaryOf(stderr)).toMatchObject({ written: 1, droppedBy: { error: 1, "too-large": 1 } });
  expect(messages(stored)).toEqual(["good"]);
});

test("no secret is in what is said, reported or served, though the server echoes them all", async () => {
  const { url } = await serve(({ n, ...post }) => [
    [401, 500, 400][n] ?? 200,
    `got ${post.url} ${post.headers.authorization} ${String(post.headers["x-key"])}`,
  ]);
  const report = tempPath("report");
  const to = `${url}/hushpath?key=hushquery#auth=TOKEN&headers=${fileWith("X-Key: hushheader")}`;
  const flags = ["--to", to, "--report", report, "--metrics", "127.0.0.1:0"];
  const service = await ingest(flags, { env: { ...process.env, TOKEN: "Bearer hushtoken" } });
  await service.send("one");
  const [, monitor] = /metrics on (\S+)/.exec(await service.said("--rejects FILE would keep such events"))!;
  const served = await Promise.all(
    ["/", "/metrics", "/healthz"].map(async (path) => (await fetch(monitor + path)).text()),
  );
  const { stderr } = await service.stop();
  expect(stderr).toMatch(/waiting for .*: it answered 401 Unauthorized: got \*\*\*.*; check the URL/);
  expect(served[1]).toContain(`gopipes_retries_total{stage="${url}"} 2`);
  expect([stderr, readFileSync(report, "utf8"), ...served].join()).not.toContain("hush");
});

test("a stop while the server is away names it, and with --spool the next run sends the events", async () => {
  const port = await freePort();
  const flags = ["--to", `http://127.0.0.1:${port}`, "--shutdown-timeout", "300ms"];
  const spool = ["--spool", tempPath("spool")];
  async function stopWhileAway(more: string[]) {
    const service = await ingest([...flags, ...more]);
    await service.send(...numbered(5));
    await service.said("ECONNREFUSED");
    return service.stop();
  }
  const [plain, spooled] = await Promise.all([stopWhileAway([]), stopWhileAway(spool)]);
  expect([plain.code, spooled.code]).toEqual([1, 0]);
  expect(plain.stderr).toContain(
    `5 undelivered, while the stage "http://127.0.0.1:${port}" was waiting for its server`,
  );
  expect(spooled.stderr).toContain("left for the next run 5");

  const { stored } = await serve(undefined, { port });
  await ingest([...flags, ...spool]);
  await until(() => expect(messages(stored)).toEqual(numbered(5)));
});

test("with --spool, no event is missing after the server is killed and started again", async () => {
  const [port, store, lines] = [await freePort(), tempPath("store"), linesOf(5000)];
  // It dies on its third request, which it has neither stored nor answered.
  const program = `
    const [port, store, last] = process.argv.slice(1);
    let count = 0;
    http.createServer(async (request, response) => {
      const body = await require("stream/consumers").buffer(request);
      if (++count === Number(last)) process.kill(process.pid, "SIGKILL");
      fs.appendFileSync(store, body);
      response.end();
    }).listen(port, "127.0.0.1");`;
  const start = (last: number) =>
    launch(process.execPath, ["-e", program, String(port), store, String(last)]);
  const first = start(3);
  const to = `http://127.0.0.1:${port}#batch=500`;
  const service = await ingest(["--reliable", "--spool", tempPath("spool"), "--to", to]);
  const sender = sendReliably(service.port, lines);
  await first.ended;
  expect([first.child.signalCode, messagesIn(store).length < lines.length]).toEqual(["SIGKILL", true]);
  await service.said("ECONNREFUSED");
  start(0);
  expect((await sender.ended).code).toBe(0);
  await service.said("answers again");
  expect((await service.stop()).stderr).toContain("from the spool: written 5000, dropped 0");
  expect(messagesIn(store).sort()).toEqual(lines.sort());
});

test("with --workers and --pipeline, it gets the same lines as a file beside it", async () => {
  const { url, stored } = await serve();
  const out = tempPath("out");
  const stages = moduleOf(
    "export default (events) => ConverterPipe.newWithPipeline(events, (e) => e.message + '\\n');",
  );
  const service = await ingest(["--workers", "2", "--pipeline", stages, "--out", out, "--to", url]);
  await service.send(...numbered(100));
  const { code } = await service.stop();
  expect([code, stored.length, `${stored.join("\n")}\n`]).toEqual([0, 100, readFileSync(out, "utf8")]);
});

test("with overflow=drop, a server that is away does not hold up a file's acks", async () => {
  const out = tempPath("out");
  const to = `http://127.0.0.1:${await freePort()}#overflow=drop`;
  const service = await ingest(["--reliable", "--out", out, "--to", to]);
  expect((await sendReliably(service.port, linesOf(3000)).ended).code).toBe(0);
  expect(messagesIn(out)).toHaveLength(3000);
});

describe.runIf(installed("openssl"))("https", () => {
  const { pem, key, pair } = certificates();

  test("ca, cert and key are files, and no variable turns verification off", async () => {
    const { url, stored } = await serve(undefined, {
      tls: { ...pair("server"), ca: pair("ca").cert, requestCert: true },
    });
    const identity = `cert=${pem("client")}&key=${key("client")}`;
    const outputs = ["--to", `${url}#${identity}&ca=${pem("ca")}`, "--to", `${url}#${identity}`];
    const service = await ingest(outputs, { env: { ...process.env, NODE_TLS_REJECT_UNAUTHORIZED: "0" } });
    await service.send("one");
    await service.said(`waiting for ${url}#2: it has a certificate that is not accepted`);
    await until(() => expect(messages(stored)).toEqual(["one"]));
  });
});
