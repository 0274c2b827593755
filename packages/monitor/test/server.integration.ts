import { once } from "node:events";
import { connect } from "node:net";
import { BufferPipe } from "@gopipes/buffer";
import { type Item, SinkPipe } from "@gopipes/core";
import { BroadcastPipe } from "@gopipes/fan";
import { monitor } from "@gopipes/monitor";
import { ConsumePipe } from "@gopipes/null-consume";
import { VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { Chain } from "../src/chain.js";
import { History } from "../src/history.js";
import { gatedChain, watch } from "./rig.js";

const nextWarning = async () => String((await once(process, "warning"))[0].message);

test("a program's own metrics have a page of their own", async () => {
  let sales = 0;
  const metricsPages = { shop: () => `sales ${++sales}\n` };
  await using server = await monitor(BufferPipe.new(1), { listen: 0, metricsPages });
  const answer = await fetch(`${server.url}/metrics/shop`);
  expect(answer.headers.get("content-type")).toContain("version=0.0.4");
  expect(await answer.text()).toBe("sales 1\n");
  expect(await (await fetch(`${server.url}/metrics`)).text()).not.toContain("sales");
  await expect(monitor(BufferPipe.new(1), { metricsPages: { "a/b": () => "" } })).rejects.toThrow(
    "A name in monitor metricsPages must be",
  );
});

describe("listening", () => {
  test.each([0, ":0", "127.0.0.1:0"])("%j is a free port on loopback", async (listen) => {
    await using server = await monitor(BufferPipe.new(1), { listen });
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d*$/);
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
  });

  test("a port in use is one line, and leaves no timer", async () => {
    const { server } = await watch(BufferPipe.new(1));
    const listen = new URL(server.url).host;
    const clock = new VirtualClock();
    await expect(monitor(BufferPipe.new(1), { listen, clock })).rejects.toMatchObject({
      message: `monitor cannot listen on ${listen}: the port is in use; choose another, or 0 for a free one`,
    });
    expect(clock.timers).toEqual([]);
  });

  test.each(["", "localhost", "127.0.0.1:65536", "http://127.0.0.1:1", "::1:80", "a\nb:1", -1, 1.5])(
    "%j is refused as an address, in one line",
    async (listen) => {
      await expect(monitor(BufferPipe.new(1), { listen })).rejects.toThrow(
        /^monitor listen must be .+, got .+$/,
      );
    },
  );

  test.each([[undefined], [[]], [{}], [[null]]])("%j is refused as a chain", async (last) => {
    await expect(monitor(last as never, { listen: 0 })).rejects.toThrow("monitor last must be a pipe");
  });

  test("it is read-only, and has only its three paths", async () => {
    const { get } = await watch(BufferPipe.new(1));
    expect((await get("/", { method: "POST" })).status).toBe(405);
    expect((await get("/constructor")).status).toBe(404);
    expect(await get("/metrics?a=b", { method: "HEAD" })).toMatchObject({ status: 200, text: "" });
  });

  test("closing leaves no timer or connection, even one in mid-request, and the chain goes on", async () => {
    const { sink } = gatedChain();
    const { server, clock, get } = await watch(sink);
    expect(clock.timers).toEqual([{ due: 1000, background: true }]);
    const client = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
    const closed = new Promise((resolve) => client.resume().on("close", resolve));
    client.write("GET / HTTP/1.1\r\n");
    await get("/healthz");

    await Promise.all([server.close(), server.close(), closed]);
    expect(clock.timers).toEqual([]);
    expect(sink.stats().waitingOn).toBe("input");
  });
});

describe("/healthz", () => {
  test("is 200 while the chain runs, stalled or not, and 503 once it has ended", async () => {
    const { sink, send } = gatedChain();
    const { get } = await watch(sink);
    await send(3);
    expect(await get("/healthz")).toMatchObject({ status: 200, text: "running\n" });
    await sink.abort();
    expect(await get("/healthz")).toMatchObject({ status: 503, text: "ended\n" });
  });

  test("is 503 after a failure, whose message is not shown and whose warning is not silenced", async () => {
    const fail = (item: string) => Promise.reject(new Error(item));
    const sink = ConsumePipe.new(fail, { onError: "fail", onDrop() {} });
    const { get } = await watch(sink);
    const warning = nextWarning();
    await sink.inChan.send("secret payload");
    expect(await warning).toContain("nothing awaits its done");
    expect(await get("/healthz")).toMatchObject({ status: 503, text: "failed\n" });
    const { text } = await get("/");
    expect(text).toContain("The chain has failed");
    expect(text).not.toContain("secret");
  });

  test("is 200 until the last branch of a fork has ended", async () => {
    const copies = BroadcastPipe.new();
    const [one, other] = [copies.branch(), copies.branch()];
    const { get } = await watch(one, other);
    await one.abort();
    expect((await get("/healthz")).status).toBe(200);
    await other.abort();
    expect((await get("/healthz")).status).toBe(503);
  });
});

describe("sampling", () => {
  test("keeps the last five minutes, and no more", async () => {
    const clock = new VirtualClock();
    const history = new History(new Chain([BufferPipe.new(1)]), clock);
    const stop = history.start();
    await clock.advance(400_000);
    stop();
    expect(history.samples).toHaveLength(301);
    expect(history.samples[0]?.time).toBe(100_000);
  });

  test("a pipe whose stats() throws gives a warning and a 500, and the monitor recovers", async () => {
    class Moody extends SinkPipe<number> {
      broken = false;
      static new = () => new Moody().open();
      protected onItem(item: Item<number, never>) {
        item.finish();
      }
      override stats() {
        if (this.broken) throw new Error("no stats");
        return super.stats();
      }
    }
    const pipe = Moody.new();
    const { clock, get } = await watch(pipe);
    const warning = nextWarning();
    pipe.broken = true;
    await clock.advance(2000);
    expect(await warning).toBe("monitor cannot read the chain: no stats");
    expect((await get("/metrics")).status).toBe(500);
    pipe.broken = false;
    expect((await get("/")).status).toBe(200);
  });
});
