import { once } from "node:events";
import net from "node:net";
import { Channel } from "@gopipes/channel";
import { type Pipeline, sendAndConfirm } from "@gopipes/core";
import { BroadcastPipe } from "@gopipes/fan";
import { GeneratorPipe } from "@gopipes/generator";
import { jsonLines } from "@gopipes/io";
import { SpoolPipe } from "@gopipes/spool";
import { folder } from "@gopipes/test-support/folder";
import { freePort } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { conformance, TrackedSource } from "@gopipes/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { TCPClient } from "../src/index.js";
import { numbered, peer, watch } from "./client-peer.js";

const REFUSED = "the connection was refused";
const MAY_BE_LOST = "some of what was last sent may be lost";

/** Lines of 1,000 bytes, for ever. */
function* endless() {
  for (let n = 0; ; n++) yield `${n};`.padEnd(999, "x");
}

describe("conformance", () => {
  const peers = new WeakMap<object, Awaited<ReturnType<typeof peer>>>();
  const to = (options: object) => (prev: Pipeline<string>) =>
    TCPClient.newWithPipeline(prev, "127.0.0.1:1", options);

  test.each(
    conformance({
      async create(prev: Pipeline<string>, options) {
        const server = await peer();
        const client = TCPClient.newWithPipeline(prev, server.address, options);
        peers.set(client, server);
        client.done.then(server.stop, server.stop);
        return client;
      },
      item: (index) => `item ${index}`,
      written: (client) => peers.get(client)!.lines(),
      holds: 2048,
      badItem: "two\nlines",
      badArguments: {
        address: (prev) => TCPClient.newWithPipeline(prev, "127.0.0.1:0"),
        codec: to({ codec: "lines" }),
        tls: to({ tls: "yes" }),
        connectTimeout: to({ connectTimeout: 0 }),
        stallTimeout: to({ stallTimeout: -1 }),
        onStatus: to({ onStatus: 1 }),
      },
    }),
  )("it keeps $name", ({ run }) => run());
});

describe("frames", () => {
  test("text and bytes each become one line, and what would be two is dropped", async () => {
    const server = await peer();
    const items = ["é", "a\nb", Buffer.of(0xff), Buffer.from("a\rb"), 7 as never, "end"];
    const source = TrackedSource.from(items);
    await TCPClient.newWithPipeline(source, server.address, { onDrop() {} }).done;
    expect(server.texts).toEqual(["\xc3\xa9\n\xff\nend\n"]);
    expect(source.outcomes.flat()).toEqual(["ack", "reject", "ack", "reject", "reject", "ack"]);
  });

  test("a codec writes any value, from a channel too", async () => {
    const server = await peer();
    const channel = new Channel<{ text: string }>(1);
    await channel.send({ text: "a\nb" });
    channel.close();
    await TCPClient.newWithChannel(channel, server.address, { codec: jsonLines() }).done;
    expect(server.texts).toEqual(['{"text":"a\\nb"}\n']);
  });

  test("many items share a write", async () => {
    const server = await peer();
    const write = vi.spyOn(net.Socket.prototype, "write");
    onTestFinished(() => write.mockRestore());
    await TCPClient.newWithPipeline(GeneratorPipe.from(numbered(20_000)), server.address).done;
    expect(server.lines()).toEqual(numbered(20_000));
    expect(write.mock.calls.length).toBeLessThan(1000);
  });
});

describe("a peer that is away", () => {
  test("is told of once, is tried ever more slowly, and gets everything when it comes", async () => {
    const [port, { options, said, retry, run }] = [await freePort(), watch()];
    const source = TrackedSource.from(numbered(5000), { end: false });
    const client = TCPClient.newWithPipeline(source, `127.0.0.1:${port}`, options);
    for (const most of [100, 200, 400, 800, 1600, 2000, 2000]) {
      const pause = await retry();
      expect(pause).toBeGreaterThanOrEqual(most / 2);
      expect(pause).toBeLessThanOrEqual(most);
    }
    expect(client.stats()).toMatchObject({ held: 2048, processed: 0, waitingOn: "server" });
    const server = await peer({ port });
    await run(() => expect(server.lines()).toEqual(numbered(5000)));
    expect(said).toEqual([REFUSED, "ready"]);
  });

  test("gives a warning where there is no onStatus, and a deadline naks what is held", async () => {
    const [port, heard] = [await freePort(), recordWarnings()];
    const source = TrackedSource.from(["one"], { end: false });
    const client = TCPClient.newWithPipeline(source, `127.0.0.1:${port}`, { onDrop() {} });
    await until(() =>
      expect(heard).toEqual([`TCPClient is waiting for tcp://127.0.0.1:${port}: ${REFUSED}`]),
    );
    expect(await client.close({ timeout: 1 })).toMatchObject({ undelivered: 1 });
    expect(source.outcomes).toEqual([["nak"]]);
  });

  test("a throw from onStatus fails the pipe", async () => {
    const onStatus = () => expect.fail("no more");
    await expect(TCPClient.new(`127.0.0.1:${await freePort()}`, { onStatus }).done).rejects.toThrow(
      "no more",
    );
  });

  test.each([
    ["at once", (socket: net.Socket) => socket.destroy()],
    ["on the first data", (socket: net.Socket) => socket.once("data", () => socket.destroy())],
  ])("one that accepts and closes %s costs nothing, and is tried ever more slowly", async (_, serve) => {
    const [server, { options, said, retry }] = [await peer({ serve }), watch()];
    const client = TCPClient.newWithPipeline(GeneratorPipe.from(numbered(9)), server.address, options);
    for (const least of [50, 100, 200, 400, 800]) expect(await retry()).toBeGreaterThanOrEqual(least);
    expect(client.stats()).toMatchObject({ held: 9, processed: 0 });
    expect(said).toEqual([expect.stringContaining("the server closes each connection at once")]);
  });

  test("a frame on which the peer hangs up for its size does not hold up the rest for ever", async () => {
    const serve = (socket: net.Socket) =>
      socket.on("data", ({ length }) => length > 2048 && socket.destroy());
    const [server, { options, said, run }] = [await peer({ serve }), watch()];
    const client = TCPClient.new(server.address, options);
    await client.inChan.send("x".repeat(3000));
    await run(() => expect(said.join()).toContain(MAY_BE_LOST));
    await client.inChan.send("small");
    await run(() => expect(server.texts[1]).toBe("small\n"));
  });
});

describe("a connection that ends", () => {
  async function afterOneLine(setup?: Parameters<typeof peer>[0]) {
    const [server, watched] = [await peer(setup), watch()];
    const client = TCPClient.new(server.address, watched.options);
    await client.inChan.send("one");
    await watched.run(() => expect(client.stats().processed).toBe(1));
    return { server, client, ...watched };
  }

  test("while it is idle is made anew in silence, and costs nothing", async () => {
    const { server, client, clock, said, run } = await afterOneLine();
    await clock.advance(60_000);
    await once(server.sockets[0]!.end("goodbye"), "close");
    await client.inChan.send("two");
    await run(() => expect(client.stats().processed).toBe(2));
    expect(server.texts).toEqual(["one\n", "two\n"]);
    expect(said).toEqual(["ready"]);
  });

  test("soon after a write is said to have perhaps cost something, in the outage's one line", async () => {
    const { server, said, retry } = await afterOneLine();
    server.stop();
    for (let tries = 0; tries < 3; tries++) await retry();
    expect(said).toEqual(["ready", `the connection was closed, so ${MAY_BE_LOST}`]);
  });

  test("in a write that is stalled: the next one begins with a whole frame, and has all that was not acked", async () => {
    const server = await peer({ serve: (socket, index) => index === 0 && socket.pause() });
    const { options, clock, said, run } = watch();
    const client = TCPClient.newWithPipeline(GeneratorPipe.from(endless()), server.address, options);
    await run(() => expect(said).toEqual(["ready"]));
    await until(async () => {
      await clock.advance(10_000);
      expect(said).toEqual(["ready", "the server is stalled: a write has waited for 10 s"]);
    });
    const { processed, held, waitingOn } = client.stats();
    expect([held, waitingOn]).toEqual([263, "server"]);

    server.sockets[0]!.resetAndDestroy();
    await run(() => expect(server.texts[1]!.length).toBeGreaterThan(300_000));
    const lines = server.texts[1]!.slice(0, 300_000).split("\n").slice(0, -1);
    expect(lines).toEqual(lines.map((_, n) => `${processed + n};`.padEnd(999, "x")));
    expect(said.slice(2)).toEqual([`the connection was reset, so ${MAY_BE_LOST}`, "ready"]);
  });

  test("a stalled peer keeps its connection, and loses nothing", async () => {
    const [server, { options, clock, said, run }] = [await peer({ serve: (each) => each.pause() }), watch()];
    const items = ["first", "x".repeat(2 ** 24), "last"];
    const client = TCPClient.newWithPipeline(GeneratorPipe.from(items), server.address, options);
    await run(() => expect(said).toEqual(["ready"]));
    await until(() => clock.advance(10_000).then(() => expect(said).toHaveLength(2)));
    server.sockets[0]!.resume();
    await client.done;
    expect(server.texts.map(({ length }) => length)).toEqual([items.join("\n").length + 1]);
    expect(said).toEqual(["ready", expect.stringContaining("stalled"), "ready"]);
  });

  test("close() warns if a reset shows that data was unread", async () => {
    const heard = recordWarnings();
    const serve = (socket: net.Socket) => socket.pause();
    const { server, client, clock } = await afterOneLine({ serve });
    await sendAndConfirm(client.inChan, "x".repeat(2 ** 18));
    const closing = client.close({ timeout: Infinity });
    await until(() => expect(clock.timers).toHaveLength(1));
    server.sockets[0]!.destroy();
    await closing;
    await until(() =>
      expect(heard).toEqual([expect.stringContaining("reset the connection with data unread")]),
    );
  });

  test("close() waits two seconds for a peer that keeps its end open, and says so", async () => {
    const heard = recordWarnings();
    const { server, client, clock } = await afterOneLine({ allowHalfOpen: true });
    const closing = client.close({ timeout: Infinity });
    await once(server.sockets[0]!, "end");
    await clock.advance(2000);
    await closing;
    await until(() => expect(heard).toEqual([expect.stringContaining("has not closed its end")]));
  });
});

describe("in company", () => {
  test("behind a spool, what a peer that was away did not get is there for the next run", async () => {
    const dir = folder();
    const spool = SpoolPipe.new<string>(dir);
    const first = TCPClient.newWithPipeline(spool, `127.0.0.1:${await freePort()}`, { onStatus() {} });
    await Promise.all(numbered(50).map((line) => sendAndConfirm(spool.inChan, line)));
    await until(() => expect(first.stats().held).toBeGreaterThan(0));
    await first.abort();

    const server = await peer();
    const second = TCPClient.newWithPipeline(SpoolPipe.new<string>(dir), server.address);
    await until(() => expect(server.lines()).toEqual(numbered(50)));
    await second.close();
  });

  test("in a branch, an item is acked only when every peer has it", async () => {
    const [server, port, { options, run }] = [await peer(), await freePort(), watch()];
    const source = TrackedSource.from(["one"], { end: false });
    const broadcast = BroadcastPipe.newWithPipeline(source);
    const [near] = [server.address, `127.0.0.1:${port}`].map((address) =>
      TCPClient.newWithPipeline(broadcast.branch(), address, options),
    );
    await run(() => expect(near!.stats().processed).toBe(1));
    expect(source.outcomes).toEqual([[]]);
    await peer({ port });
    await run(() => expect(source.outcomes).toEqual([["ack"]]));
  });
});
