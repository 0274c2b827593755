import { createServer } from "node:http";
import { Channel } from "@gopipes/channel";
import type { Pipeline } from "@gopipes/core";
import { BroadcastPipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { SpoolPipe } from "@gopipes/spool";
import { folder } from "@gopipes/test-support/folder";
import { listen, serve } from "@gopipes/test-support/http-server";
import { freePort } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { conformance, feed, settle, TrackedSource } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { HTTPSink, type HTTPSinkOptions } from "../src/index.js";
import { numbered, post } from "./sinks.js";

describe("conformance", () => {
  let server: Awaited<ReturnType<typeof serve>>;
  const paths = new Map<object, string>();
  const bad = (options: object) => (prev: Pipeline<unknown>) =>
    HTTPSink.newWithPipeline(prev, server.url, options);
  test.each(
    conformance({
      create(prev: Pipeline<unknown>, options) {
        const path = `/${paths.size}`;
        // The kit leaps to the next timer, which no real answer would beat.
        const sink = HTTPSink.newWithPipeline(prev, server.url + path, {
          ...options,
          batch: 3,
          timeout: Infinity,
        });
        paths.set(sink, path);
        return sink;
      },
      item: (index) => ({ index }),
      written: (sink) =>
        server.posts.flatMap(({ url, lines }) =>
          url === paths.get(sink) ? lines.map((line) => JSON.parse(line)) : [],
        ),
      holds: 6,
      badItem: 1n,
      badArguments: {
        url: (prev) => HTTPSink.newWithPipeline(prev, "ftp://127.0.0.1"),
        batch: bad({ batch: 0 }),
        maxBytes: bad({ maxBytes: Infinity }),
        maxWait: bad({ maxWait: -1 }),
        concurrency: bad({ concurrency: 0 }),
        timeout: bad({ timeout: 0 }),
        "HTTPSink retry.when": bad({ retry: { when: 1 } }),
        headers: bad({ headers: new Map() }),
        gzip: bad({ gzip: "yes" }),
        tls: bad({ tls: {} }),
        onOutage: bad({ onOutage: 1 }),
      },
    }),
  )("$name", async ({ run }) => {
    server = await serve();
    await run();
  });
});

describe("requests", () => {
  test("objects, text and bytes each become one line, with gzip or without", async () => {
    const items = [
      { a: "x\ny" },
      '{"é":1}',
      Buffer.from("[1]\r\n"),
      new Uint8Array([48, 49, 50]).subarray(1),
      null,
    ];
    for (const gzip of [false, true]) {
      const { url, posts } = await serve();
      await post([...items, '{\n "b": 2\r\n}\n', Buffer.from('[\n"é"]')], url, { gzip }).sink.done;
      expect(posts[0]!.body.toString()).toBe('{"a":"x\\ny"}\n{"é":1}\n[1]\n12\nnull\n{  "b": 2 }\n[ "é"]\n');
      expect(posts[0]!.headers["content-type"]).toBe("application/x-ndjson");
      expect(posts[0]!.headers["content-encoding"]).toBe(gzip ? "gzip" : undefined);
    }
  });

  test("what cannot be one line is dropped by itself", async () => {
    const { url, stored } = await serve();
    const bad = ["{}\n{}", Buffer.from("a\rb"), "", "\n", new Uint8Array(), undefined, 1n];
    const { sink, drops } = post(["1", ...bad, "2"], url);
    await sink.done;
    expect([stored, drops.map(({ item }) => item)]).toEqual([["1", "2"], bad]);
  });

  test.each([
    ["/a/../b//%2e?q='x'+%zz&{}=\"", "/a/../b//%2e?q='x'+%zz&{}=\""],
    ["?q=1#ours", "/?q=1"],
    ["", "/"],
    ["/é?q=a b\r\n", "/%C3%A9?q=a%20b%0D%0A"],
  ])("%j is sent as %j", async (given, sent) => {
    const { url, posts } = await serve();
    await post([1], url + given).sink.done;
    expect(posts[0]!.url).toBe(sent);
  });

  test("headers are sent, and may give another content type", async () => {
    const { url, posts } = await serve();
    await post([1], url, { headers: { "Content-Type": "text/plain", "X-Key": "k" } }).sink.done;
    expect(posts[0]!.headers).toMatchObject({ "content-type": "text/plain", "x-key": "k" });
  });

  test.each<[string, HTTPSinkOptions, string]>([
    ["http://me:hush@127.0.0.1/", {}, "no user or password"],
    ["http://127.0.0.1:hush/hush", {}, "url must be"],
    ["http://127.0.0.1/", { headers: { a: "hush\r\nb: c" } }, "one line of Latin-1 text for a"],
    ["http://127.0.0.1/", { headers: { "a: hush": "" } }, "has a name"],
    ["http://127.0.0.1/", { headers: "hush" as never }, "plain object"],
    ["http://127.0.0.1/", { headers: { "Content-Length": "1" } }, "must not have Content-Length"],
    ["https://127.0.0.1/", { tls: { ca: "hush.pem" } }, "tls.ca must be certificates, in PEM form"],
  ])("a bad argument is refused without being shown: %s %j", (url, options, words) => {
    expect(() => HTTPSink.new(url, options)).toThrow(words);
    expect(() => HTTPSink.new(url, options)).not.toThrow("hush");
  });

  test("the other factories take an own input and a channel", async () => {
    const { url, stored } = await serve();
    const own = HTTPSink.new<number>(new URL(url));
    await feed(own, [1]);
    await own.close();
    const channel = new Channel<number>(1);
    channel.trySend(2);
    channel.close();
    await HTTPSink.newWithChannel(channel, url).done;
    expect(stored).toEqual(["1", "2"]);
  });
});

describe("batches", () => {
  test("they are bounded by count, keep the order and share a connection, and the counts are of items", async () => {
    const server = await serve(() => [200, "ok"]);
    const { sink } = post(numbered(25), server.url, { batch: 10 });
    await sink.done;
    expect([server.sizes(), server.stored, server.connections]).toEqual([[10, 10, 5], numbered(25), 1]);
    expect(sink.stats()).toMatchObject({ received: 25, processed: 25, requests: 3, retries: 0 });
    expect(sink.report().stages).toHaveLength(2);
  });

  test("they are bounded by bytes, and a larger item goes alone", async () => {
    const { url, sizes } = await serve();
    await post([...numbered(3), "x".repeat(99), ...numbered(2)], url, { maxBytes: 10 }).sink.done;
    expect(sizes()).toEqual([2, 1, 1, 2]);
  });

  test("one that is not full goes after maxWait, or at close()", async () => {
    const { url, stored } = await serve();
    const { sink, clock, outcomes } = post([1, 2], url, { end: false });
    await clock.advance(199);
    expect([sink.stats().requests, sink.stats().waitingOn, outcomes()]).toEqual([0, "input", []]);
    await clock.advance(1);
    await until(() => expect(outcomes()).toEqual(["ack", "ack"]));

    const pipelineChan = new Channel<number>(1);
    pipelineChan.trySend(3);
    const waitsForServer = { pipelineChan, close: () => until(() => expect(stored).toContain("3")) };
    const last = HTTPSink.newWithPipeline(waitsForServer, url, { maxWait: Infinity });
    await settle();
    await last.close({ timeout: Infinity });
    expect(stored).toEqual(["1", "2", "3"]);
  });

  test("those that become ready behind a slow request go as one", async () => {
    let answer = () => {};
    const { url, sizes } = await serve(({ n }, response) =>
      n > 0 ? 200 : void (answer = () => void response.end()),
    );
    const { clock } = post([], url);
    const sink = HTTPSink.new<number>(url, { clock });
    for (const n of [1, 2, 3, 4]) await feed(sink, [n]).then(() => clock.advance(200));
    await until(() => expect(sizes()).toEqual([1]));
    answer();
    await sink.close();
    expect(sizes()).toEqual([1, 3]);
  });

  test.each([
    [{ batch: 5 }, 20],
    [{ maxBytes: 10 }, 8],
  ])("with %j and three unanswered requests, it holds %i items and no more", async (options, held) => {
    const { url, posts } = await serve(() => {});
    const { sink, outcomes, drops } = post(numbered(99), url, { ...options, concurrency: 3 });
    await until(() => expect(posts).toHaveLength(3));
    expect(sink.stats()).toMatchObject({ held, requests: 3, waitingOn: "response" });
    await sink.abort();
    expect([outcomes(), drops.length]).toEqual([Array(held).fill("nak"), held]);
  });
});

describe("413", () => {
  test("a batch is split, nothing is stored twice, and later batches are small enough at once", async () => {
    const { url, stored, posts } = await serve(({ body }) => (body.length > 100 ? 413 : 200));
    const { sink, outages } = post(numbered(1000), url, { batch: 100 });
    await sink.done;
    expect([stored, outages]).toEqual([numbered(1000), []]);
    expect(posts.filter(({ body }) => body.length > 100)).toHaveLength(3);
  });

  test.each([1, 4])(
    "only an item that is too large alone is dropped, with concurrency %i",
    async (concurrency) => {
      const { url, stored } = await serve(({ body }) => (body.length > 100 ? [413, "too long"] : 200));
      const large = "x".repeat(100);
      const { sink, drops, source } = post(numbered(200).toSpliced(7, 0, large), url, {
        batch: 50,
        concurrency,
      });
      await sink.done;
      expect(stored.toSorted()).toEqual(numbered(200));
      expect(drops).toMatchObject([{ item: large, reason: "too-large", error: { status: 413 } }]);
      expect(source.outcomes[7]).toEqual(["reject"]);
    },
  );

  test("after a minute, full batches are tried again", async () => {
    const { url, sizes } = await serve(({ n }) => (n === 0 ? 413 : 200));
    const { clock } = post([], url);
    const sink = HTTPSink.new<string>(url, { clock, batch: 4 });
    await feed(sink, numbered(4));
    await until(() => expect(sink.stats().processed).toBe(4));
    await clock.advance(60_000);
    await feed(sink, numbered(4));
    await sink.close();
    expect(sizes()).toEqual([4, 2, 2, 4]);
  });

  test.each(["answers and hangs up", "only hangs up"])(
    "a server that %s in mid-body gets all",
    async (how) => {
      let lines = 0;
      const server = createServer((request, response) => {
        if (Number(request.headers["content-length"]) <= 2e6)
          request.on("data", (chunk) => (lines += chunk.length / 100_000)).on("end", () => response.end());
        else if (how === "only hangs up") request.socket.destroy();
        else response.writeHead(413).end(() => request.socket.destroy());
      });
      const url = `http://127.0.0.1:${await listen(server)}`;
      const options = { maxBytes: 2e7, retry: { delay: 1 }, onOutage() {} };
      const sink = HTTPSink.newWithPipeline(GeneratorPipe.from(numbered(120, 99_999)), url, options);
      await sink.done;
      expect([Math.round(lines), sink.stats().processed]).toEqual([120, 120]);
    },
  );
});

describe("in company", () => {
  test("a spool keeps what an absent server did not get, for the next run", async () => {
    const dir = folder();
    const port = await freePort();
    const run = (items: string[]) => {
      const spool = SpoolPipe.newWithPipeline(GeneratorPipe.from(items), dir);
      const options = { maxWait: 1, onOutage() {}, onDrop() {} };
      return { spool, sink: HTTPSink.newWithPipeline(spool, `http://127.0.0.1:${port}`, options) };
    };
    const { spool, sink } = run(numbered(50));
    await until(() => expect([spool.stats().stored, sink.stats().waitingOn]).toEqual([50, "server"]));
    expect((await sink.close({ timeout: 10 })).undelivered).toBe(0);
    const { stored } = await serve(undefined, { port });
    await run([]).sink.done;
    expect(stored).toEqual(numbered(50));
  });

  test("in a branch, what it holds when the other branch fails comes again", async () => {
    const { url } = await serve(() => 503);
    const source = TrackedSource.from([1, 2], { end: false });
    const quiet = { onDrop() {} };
    const fan = BroadcastPipe.newWithPipeline(source, quiet);
    const sink = HTTPSink.newWithPipeline(fan.branch(quiet), url, { ...quiet, maxWait: 1, onOutage() {} });
    const failOnceItWaits = () =>
      until(() => expect(sink.stats().waitingOn).toBe("server")).then(() => Promise.reject(new Error("no")));
    const other = ConsumePipe.newWithPipeline(fan.branch(quiet), failOnceItWaits, {
      ...quiet,
      onError: "fail",
    });
    await expect(other.done).rejects.toThrow("no");
    await expect(sink.close({ timeout: 10 })).rejects.toThrow("no");
    expect(source.outcomes).toEqual([["nak"], ["nak"]]);
  });
});
