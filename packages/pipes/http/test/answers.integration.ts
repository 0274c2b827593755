import { createServer, type ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { inspect } from "node:util";
import { TimeoutError } from "@gopipes/core";
import { certificates } from "@gopipes/test-support/certificates";
import { listen, serve } from "@gopipes/test-support/http-server";
import { installed } from "@gopipes/test-support/installed";
import { freePort } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { settle } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { HTTPError, HTTPSink } from "../src/index.js";
import { numbered, post } from "./sinks.js";

describe("statuses", () => {
  test.each([200, 201, 202, 204])("%i acks", async (status) => {
    const { sink, outcomes } = post([1, 2], (await serve(() => status)).url);
    await sink.done;
    expect(outcomes()).toEqual(["ack", "ack"]);
  });

  test.each([408, 429, 500, 502, 503, 301, 302, 307, 308, 401, 403, 404, 405, 407, 409, 410, 414, 415, 431])(
    "%i is told once, holds the source back, and is tried again",
    async (status) => {
      const server = await serve(({ n }) => (n < 3 ? [status, "not\nnow", { location: "/other" }] : 200));
      const { sink, retry, outages, outcomes } = post(numbered(9), server.url, { batch: 2 });
      await retry();
      await retry();
      expect([sink.stats().received, outcomes()]).toEqual([4, []]);
      await retry();
      await sink.done;
      expect([server.stored, new Set(server.posts.map(({ url }) => url))]).toEqual([
        numbered(9),
        new Set(["/"]),
      ]);
      expect(outages).toEqual([
        expect.stringMatching(`^${server.url} answered ${status} .*: not now$`),
        undefined,
      ]);
      expect(sink.stats()).toMatchObject({ processed: 9, dropped: 0, requests: 8, retries: 3 });
    },
  );

  test.each([400, 422])("%i sets the batch aside, and its source hears only after onDrop", async (status) => {
    const { url, stored } = await serve(({ n }) => (n === 0 ? [status, "bad row"] : 200));
    const kept: unknown[] = [];
    const waiting: (() => void)[] = [];
    const { sink, source, outages } = post([1, 2, 3], url, {
      batch: 2,
      onDrop: (...drop): unknown => new Promise<void>((resolve) => (kept.push(drop), waiting.push(resolve))),
    });
    await until(() => expect(source.outcomes).toEqual([[], [], ["ack"]]));
    const error = expect.objectContaining({
      status,
      kind: "content",
      message: expect.stringMatching(/: bad row$/),
    });
    expect(kept).toEqual([1, 2].map((item) => [item, "error", error]));
    for (const resolve of waiting) resolve();
    await sink.done;
    expect([source.outcomes.flat(), stored, outages]).toEqual([["reject", "reject", "ack"], ["3"], []]);
  });

  test('with onError: "fail", a refused batch fails the sink, and comes again', async () => {
    const { sink, outcomes } = post([1, 2], (await serve(() => 400)).url, { onError: "fail" });
    await expect(sink.done).rejects.toThrow(HTTPError);
    expect(outcomes()).toEqual(["nak", "nak"]);
  });

  test.each([
    ["Client sent an HTTP request to an HTTPS server.\n", "setup"],
    ["<html>\r\n<head><title>400 No required SSL certificate was sent</title></head>", "setup"],
    ["Code: 62, e.displayText() = DB::Exception: Syntax error", "setup"],
    ['remoteAddr: "127.0.0.1:5"; requestURI: /imprt?a=b; unsupported path requested: "/imprt"', "setup"],
    ["bad row: Client sent an HTTP request to an HTTPS server.", "content"],
  ])("a 400 that says %j is about the %s", async (words, kind) => {
    const { sink } = post([1], (await serve(() => [400, words])).url, { retry: 1, onError: "fail" });
    await expect(sink.done).rejects.toMatchObject({ kind });
  });
});

describe("retries", () => {
  test.each([
    ["7", 7000, 7000],
    ["Sat, 01 Jan 2000 00:00:09 GMT", 9000, 9000],
    ["Sat Jan  1 00:00:09 2000", 9000, 9000],
    ["86400", 300_000, 300_000],
    ["9".repeat(400), 300_000, 300_000],
    ["0.001", 1000, 1000],
    ["0", 50, 100],
    ["-5", 50, 100],
    ["soon", 50, 100],
    ["Fri, 31 Dec 1999 00:00:00 GMT", 50, 100],
  ])("Retry-After: %.30s gives a wait of %i to %i ms", async (value, least, most) => {
    const { url } = await serve(({ n }) => (n === 0 ? [429, "", { "retry-after": value }] : 200));
    const { sink, retry } = post([1], url);
    expect(await retry()).toSatisfy((wait: number) => wait >= least && wait <= most);
    await sink.done;
  });

  test("Retry-After outlasts a shorter delay, and holds new requests back too", async () => {
    let first!: ServerResponse;
    const { url, posts } = await serve(({ n }, response) =>
      n === 0 ? void (first = response) : n === 1 ? [503, "", { "retry-after": "5" }] : 200,
    );
    const { sink, retry } = post([1, 2, 3], url, { batch: 1, concurrency: 2, retry: { delay: 1 } });
    await until(() => expect(sink.stats().waitingOn).toBe("server"));
    first.end();
    await until(() => expect(sink.stats().processed).toBe(1));
    await settle();
    expect([sink.stats().requests, await retry()]).toEqual([2, 5000]);
    await sink.done;
    expect(posts).toHaveLength(4);
  });

  test("an absent server is waited for, and each new cause is told once", async () => {
    const port = await freePort();
    const { sink, clock, retry, outages } = post([1], `http://127.0.0.1:${port}`);
    await retry();
    await until(() => expect(clock.timers).toHaveLength(1));
    await serve(({ n }) => (n < 2 ? [500, "cannot parse row 1"] : 200), { port });
    for (let n = 0; n < 3; n++) await retry();
    await sink.done;
    expect(outages).toEqual([
      expect.stringContaining("ECONNREFUSED"),
      expect.stringContaining("row 1"),
      undefined,
    ]);
  });

  test("a lost answer repeats the batch, and one hang-up is no outage", async () => {
    const { url, sizes } = await serve(({ n }, response) => (n === 0 ? void response.destroy() : 200));
    const { sink, retry, outages } = post([1, 2], url);
    await retry();
    await sink.done;
    expect([sizes(), outages, sink.stats().processed]).toEqual([[2, 2], [], 2]);
  });

  test("an answer that switches protocols is tried again", async () => {
    const { url } = await serve(({ n }) =>
      n === 0 ? [101, "", { connection: "upgrade", upgrade: "x" }] : 200,
    );
    const { sink, retry } = post([1], url);
    await retry();
    await sink.done;
    expect(sink.stats()).toMatchObject({ processed: 1, retries: 1 });
  });

  test("an attempt that times out has its connection closed, and is tried again", async () => {
    let closed = false;
    const { url, posts } = await serve(({ n }, response) =>
      n > 0 ? 200 : void response.on("close", () => (closed = true)),
    );
    const { sink, clock, retry, outages } = post([1], url, { timeout: 5000 });
    await until(() => expect(posts).toHaveLength(1));
    await clock.advance(5000);
    await until(() => expect(closed).toBe(true));
    await retry();
    await sink.done;
    expect(outages).toEqual([`${url} gave no answer within 5000 ms`, undefined]);
  });

  test("when the attempts are used up, the batch is dropped with its last error", async () => {
    const { url, posts } = await serve(({ n }) => (n === 0 ? 503 : n === 1 ? undefined : 200));
    const { sink, clock, retry, drops, outcomes } = post([1, 2], url, { batch: 1, retry: 2, timeout: 5000 });
    await until(() => expect(clock.timers[0]!.due).toBeLessThan(101));
    await retry();
    await until(() => expect(posts).toHaveLength(2));
    await clock.advance(5000);
    await sink.done;
    expect([outcomes(), drops[0]!.error]).toEqual([["reject", "ack"], expect.any(TimeoutError)]);
  });

  test.each([1, { when: () => false }])(
    "with retry: %o, a wrong credential fails the sink and discards nothing",
    async (retry) => {
      const { sink, outcomes } = post([1, 2], (await serve(() => 401)).url, { retry });
      await expect(sink.done).rejects.toMatchObject({ status: 401 });
      expect(outcomes()).toEqual(["nak", "nak"]);
    },
  );

  test("a batch that keeps failing is one outage, however many others pass", async () => {
    const { url } = await serve(({ lines }) => (lines[0] === "0000" ? 500 : 200));
    const { sink, retry, outages } = post(numbered(9), url, { batch: 1, concurrency: 2 });
    await until(() => expect(sink.stats().processed).toBe(8));
    await retry();
    await retry();
    expect(outages).toEqual([`${url} answered 500 Internal Server Error`]);
  });

  test("close() gives up at its deadline, in the middle of a wait", async () => {
    const { url } = await serve(() => [503, "", { "retry-after": "99" }]);
    const { sink, clock, outcomes } = post([1], url);
    await until(() => expect(sink.stats().waitingOn).toBe("server"));
    const closed = sink.close({ timeout: 10 });
    await clock.advance(10);
    expect([(await closed).undelivered, outcomes(), clock.timers]).toEqual([1, ["nak"], []]);
  });
});

describe("the body of an answer", () => {
  function* endless() {
    for (;;) yield "x".repeat(10_000);
  }

  test.each([200, 400])("an endless one after %i is cut off", async (status) => {
    let closed = false;
    const { url } = await serve((_, response) => {
      Readable.from(endless()).pipe(response.writeHead(status).on("close", () => (closed = true)));
    });
    const { sink, drops, outcomes } = post([1], url, { batch: 1, end: false });
    await until(() => expect([closed, outcomes()]).toEqual([true, [status === 200 ? "ack" : "reject"]]));
    expect(drops.every(({ error }) => error.message.length < 400)).toBe(true);
    expect(sink.stats().requests).toBe(1);
  });

  test.each([200, 400])("one that turns to garbage after %i leaves the status standing", async (status) => {
    const { url } = await serve((_, response) => {
      response.writeHead(status).write("so far", () => response.socket!.end("no chunk\r\n"));
    });
    const { sink, outcomes } = post([1], url);
    await sink.done;
    expect(outcomes()).toEqual([status === 200 ? "ack" : "reject"]);
  });

  test("stalled ones after 200 delay nothing, and keep few connections", async () => {
    let open = 0;
    const { url } = await serve(
      (_, response) => void (open++, response.on("close", () => open--).write("o")),
    );
    const { sink } = post(numbered(30), url, { batch: 1, end: false });
    await until(() => expect([sink.stats().processed, open]).toEqual([30, 4]));
    await sink.close();
    await until(() => expect(open).toBe(0));
  });

  test("a stalled one after 400 is given a second", async () => {
    const { url } = await serve((_, response) => void response.writeHead(400).write("bad r"));
    const { sink, clock, drops } = post([1], url);
    await until(() => expect(clock.timers).toMatchObject([{ due: 1000 }]));
    await clock.advance(1000);
    await sink.done;
    expect(drops[0]!.error.message).toBe(`${url} answered 400 Bad Request: bad r`);
  });

  test("a server that answers 200 before it reads still gets the whole body", async () => {
    let bytes = 0;
    const server = createServer((request, response) => {
      request.on("data", (chunk) => (bytes += chunk.length));
      response.end();
    });
    await post(["x".repeat(2e7)], `http://127.0.0.1:${await listen(server)}`).sink.done;
    await until(() => expect(bytes).toBe(2e7 + 1));
  });

  test("its words are one printable line", async () => {
    const { url } = await serve(() => [400, "a\r\n\tb\u001b[2J\u0000"]);
    const { sink, drops } = post([1], url);
    await sink.done;
    expect(drops[0]!.error.message).toBe(`${url} answered 400 Bad Request: a b\\u001b[2J\\u0000`);
  });

  test("its words lose the path, the query and the headers' values, however they are spelt", async () => {
    const login = Buffer.from("robot:QQpass").toString("base64");
    const { url } = await serve((request, response) => {
      const token = String(request.headers["x-key"]).slice(7);
      const echoes = [
        request.url,
        decodeURIComponent(request.url),
        encodeURIComponent(request.url),
        "QQ/q é",
      ];
      response.statusMessage = token;
      return [
        400,
        `no: ${[...echoes, token, token.slice(0, 9), login, "QQpass", "QQpath"].join(",")}; row 1`,
      ];
    });
    const headers = { "X-Key": "Bearer QQtokenQQtokenQQ", Authorization: `Basic ${login}` };
    const { sink, drops } = post([1], `${url}/v1/QQpath?k=QQ%2Fq%20%C3%A9&n=1`, { headers });
    await sink.done;
    expect(drops[0]!.error.message).toBe(
      `${url} answered 400 Bad Request: no: ${Array(9).fill("***").join(",")}; row 1`,
    );
    expect(inspect([drops, sink, sink.report()], { depth: null, showHidden: true })).not.toContain("QQ");
  });
});

describe.runIf(installed("openssl"))("TLS", () => {
  const made = certificates();
  const ca = () => made.pair("ca").cert;

  test("a server from a given authority gets the batch, from a client that it knows", async () => {
    const { url, stored } = await serve(undefined, {
      tls: { ...made.pair("server"), ca: ca(), requestCert: true },
    });
    await post([1], url, { tls: { ca: ca(), ...made.pair("client") } }).sink.done;
    expect(stored).toEqual(["1"]);
  });

  test.each([
    ["server", false, "has a certificate that is not accepted: unable to verify"],
    ["foreign", true, "has a certificate that is not accepted: unable to verify"],
    ["expired", true, "has a certificate that is not accepted: certificate has expired"],
    ["misnamed", true, "has a certificate that is not accepted: Hostname/IP does not match"],
  ] as const)("the certificate %s gets nothing, and one line", async (name, hasCa, words) => {
    const { url, posts } = await serve(undefined, { tls: made.pair(name) });
    const { sink, retry, outages, outcomes } = post([1], url, {
      retry: 3,
      tls: hasCa ? { ca: ca() } : undefined,
    });
    await retry();
    await retry();
    await expect(sink.done).rejects.toMatchObject({ kind: "setup" });
    expect([posts, outcomes(), outages]).toEqual([[], ["nak"], [expect.stringContaining(words)]]);
  });

  test("a missing client certificate, and a server with no TLS, are named", async () => {
    const strict = await serve(undefined, { tls: { ...made.pair("server"), ca: ca(), requestCert: true } });
    const plain = (await serve()).url.replace("http", "https");
    const failure = (url: string) => post([1], url, { retry: 1, tls: { ca: ca() } }).sink.done;
    await expect(failure(strict.url)).rejects.toThrow(/failed at TLS: .*certificate required$/);
    await expect(failure(plain)).rejects.toThrow(/failed at TLS: [a-z ]+$/);
  });

  test("a key must come with its own certificate", () => {
    const { cert } = made.pair("client");
    const make = (tls: object) => () => HTTPSink.new("https://127.0.0.1", { tls });
    expect(make({ cert })).toThrow("must be given together");
    expect(make({ cert, key: made.pair("server").key })).toThrow("the key of the first certificate");
    expect(make({ ca: made.pair("server").key })).toThrow("tls.ca must be certificates");
  });
});
