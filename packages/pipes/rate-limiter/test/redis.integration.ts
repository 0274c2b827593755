import { installed } from "@gopipes/test-support/installed";
import { startRedis, type TestServer } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { collect, feed, run, TrackedSource, VirtualClock } from "@gopipes/testing";
import Bottleneck from "bottleneck";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { type RateLimiterOptions, RateLimiterPipe } from "../src/index.js";

/** With a reservoir below 10, a block is one token, so a pipe has none in hand between items. */
const on =
  ({ port }: TestServer, reservoir = 9) =>
  () =>
    new Bottleneck({
      id: "test",
      datastore: "ioredis",
      Redis,
      clientOptions: { host: "127.0.0.1", port },
      reservoir,
    });

function limited(server: TestServer, options: RateLimiterOptions<number> = {}) {
  const news: string[] = [];
  const onOutage = (error: Error | undefined) => void news.push(error?.message ?? "back");
  const pipe = RateLimiterPipe.new<number>(Infinity, 1, {
    budget: on(server),
    onOutage,
    onDrop() {},
    ...options,
  });
  onTestFinished(() => pipe.abort().then(() => {}));
  return { pipe, news, output: collect(pipe) };
}

function clientOf({ port }: TestServer) {
  const client = new Redis({ host: "127.0.0.1", port, retryStrategy: () => null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return client;
}

describe.runIf(installed("redis-server"))("a budget on Redis", () => {
  test("pipes that race for a reservoir pass exactly what it holds, and leave no debt or connection", async () => {
    await using server = await startRedis();
    const pipes = [1, 2, 3].map(() =>
      RateLimiterPipe.newWithPipeline(TrackedSource.from(Array(2000).keys()), Infinity, 1, {
        budget: on(server, 1000),
      }),
    );
    for (const pipe of pipes) void collect(pipe);
    const passed = () => pipes.reduce((sum, pipe) => sum + pipe.stats().sent, 0);
    const client = clientOf(server);
    await until(async () =>
      expect([passed(), await client.hget("b_test_settings", "reservoir")]).toEqual([1000, "0"]),
    );
    for (const pipe of pipes) await pipe.abort();
    await until(async () => expect(await client.info("clients")).toMatch(/^connected_clients:1\r/m));
    expect(passed()).toBe(1000);
  });

  test("items wait while Redis is away, and pass when it is back with no keys", async () => {
    await using server = await startRedis();
    const { pipe, news, output } = limited(server);
    await feed(pipe, [1]);
    await until(() => expect(pipe.stats().sent).toBe(1));
    await server.stop();
    await feed(pipe, [2]);
    await until(() => expect(news).toEqual([expect.stringMatching(/ECONN|EPIPE/)]));
    expect(pipe.stats()).toMatchObject({ sent: 1, held: 1, waitingOn: "tokens" });
    await server.start();
    pipe.inChan.close();
    expect(await output).toEqual([1, 2]);
    expect(news.slice(1)).toEqual(["back"]);
  });

  test.for([
    ["its keys", ["FLUSHALL"]],
    ["a client that was silent", ["DEL", "b_test_client_last_seen"]],
  ] as const)("it goes on when Redis has forgotten %s", async ([, [command, ...args]]) => {
    await using server = await startRedis();
    const { pipe, output } = limited(server);
    await feed(pipe, [1]);
    await until(() => expect(pipe.stats().sent).toBe(1));
    await clientOf(server).call(command, ...args);
    await feed(pipe, [2]);
    pipe.inChan.close();
    expect(await output).toEqual([1, 2]);
  });

  test("a Redis that does not answer is away, and a pipe that polices drops meanwhile", async () => {
    await using server = await startRedis();
    const clock = new VirtualClock();
    const { pipe, news } = limited(server, { clock, whenLimited: "drop" });
    server.signal("SIGSTOP");
    await feed(pipe, [1]);
    await clock.advance(2250);
    await feed(pipe, [2, 3]);
    expect(news).toEqual(["no answer in 2000 ms"]);
    expect(pipe.stats()).toMatchObject({ sent: 0, droppedBy: { limited: 3 } });
    server.signal("SIGCONT");
    await until(() => expect(news).toHaveLength(2));
    await feed(pipe, [4]);
    expect(pipe.stats().sent).toBe(1);
  });

  test("with Redis away from the start, it warns, and close() gives up at its deadline", async () => {
    await using server = await startRedis();
    await server.stop();
    const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warned.mockRestore());
    const clock = new VirtualClock();
    const { pipe } = limited(server, { clock, onOutage: undefined });
    await feed(pipe, [1]);
    await until(() => expect(warned).toHaveBeenCalled());
    const closing = pipe.close({ timeout: 1000 });
    await clock.advance(1000);
    expect((await closing).undelivered).toBe(1);
    expect(clock.timers).toEqual([]);
    expect(warned.mock.calls.map(([text]) => text)).toEqual([
      `RateLimiterPipe passes nothing until its budget is back: connect ECONNREFUSED 127.0.0.1:${server.port}`,
    ]);
  });

  test("a user with the README's rights can draw", async () => {
    await using server = await startRedis();
    const rights = "~b_test_* &b_test &b_test_* +@read +@write +@scripting +@pubsub +info";
    await clientOf(server).call("ACL", "SETUSER", "default", "reset", "on", "nopass", ...rights.split(" "));
    expect(await run(RateLimiterPipe.new<number>(Infinity, 1, { budget: on(server) }), [1, 2])).toEqual([
      1, 2,
    ]);
  });

  test("a limiter that was given as it is fails the pipe with its error", async () => {
    await using server = await startRedis();
    const budget = on(server)();
    onTestFinished(() => budget.disconnect(false));
    await budget.ready();
    await clientOf(server).set("b_test_settings", "not a hash");
    await expect(run(RateLimiterPipe.new(1, 1, { budget, onDrop() {} }), [1])).rejects.toThrow("WRONGTYPE");
  });
});

test("a function that makes no limiter fails the pipe", async () => {
  const pipe = RateLimiterPipe.new(1, 1, { budget: () => 5 as never, onDrop() {} });
  await expect(run(pipe, [1])).rejects.toThrow("budget must be a bottleneck limiter, got 5");
});
