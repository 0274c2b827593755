import { installed } from "@gopipes/test-support/installed";
import { freePort, startRedis, type TestServer } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { ingest, messagesOf, numbered } from "./command.js";
import { attempt, clientOf, clockOff, HOUR, olderHost, slowly } from "./redis.js";

const hasRedis = installed("redis-server");
const asUser = ({ url }: TestServer) => url.replace("//", "//gopipes:s3cret@");
const addUser = (server: TestServer, rights: string) =>
  clientOf(server).call("ACL", "SETUSER", "gopipes", "on", ">s3cret", ...rights.split(" "));

describe.runIf(hasRedis)("clocks that disagree", () => {
  const start = ({ url }: TestServer, options = {}) => ingest(["--rate", "1000", "--redis", url], options);

  test("a host that was an hour ahead and has gone holds up nobody, whether it ran before or meanwhile", async () => {
    await using server = await startRedis();
    const comeAndGo = async () => {
      const ahead = await olderHost(server, 1000, HOUR);
      await ahead.drain();
      await ahead.leave();
    };
    await comeAndGo();
    const service = await start(server);
    await service.send(...numbered(100));
    await service.printed(100);
    await comeAndGo();
    await service.send(...numbered(100));
    await service.printed(200);
    expect((await service.stop()).stderr).not.toContain("events wait");
  });

  test("a start frees the 0.1.0 hosts from a clock that has gone, and its own clock does not hold them up", async () => {
    await using server = await startRedis();
    await (await olderHost(server, 1000, HOUR)).leave();
    const service = await start(server, clockOff(HOUR));
    await service.send("a");
    await service.printed(1);
    await service.stop();
    const older = await olderHost(server, 1000);
    await older.drain();
    await until(async () => expect(await older.drain()).toBeGreaterThan(0));
  });

  test("the limit holds for a host that is behind, one whose clock keeps stepping, and a 0.1.0 host that is ahead", async () => {
    await using server = await startRedis();
    const services = await Promise.all([clockOff(-HOUR), clockOff(0, HOUR)].map((off) => start(server, off)));
    const older = await olderHost(server, 1000, HOUR);
    const began = performance.now();
    let passed = 0;
    for (const service of services) await service.send(...numbered(150));
    for (let draws = 0; draws < 200; draws++) passed += await older.drain();
    for (const service of services) await service.printed(150);
    expect(passed + 300).toBeLessThanOrEqual(200 + 10 + performance.now() - began);
  });
});

describe.runIf(hasRedis)("a Redis user", () => {
  const RIGHTS = "~b_gopipes_settings +eval +hmget +hset +time +select";

  test("a user needs one key, five commands and no channel, and is told which", async () => {
    await using server = await startRedis();
    await addUser(server, "~* +@all -hset");
    const refused = await attempt(...slowly(asUser(server)));
    expect([refused.code, refused.stderr]).toEqual([
      1,
      expect.stringContaining(`; give the user these rights: ${RIGHTS}\n`),
    ]);

    await addUser(server, `resetkeys resetchannels -@all ${RIGHTS}`);
    const service = await ingest(slowly(`${asUser(server)}/2`));
    await service.send(...numbered(6));
    await service.printed(6);
    expect((await service.stop()).stderr).not.toMatch(/warning|s3cret/);
  });

  test("a missing password is named as that", async () => {
    await using server = await startRedis("--requirepass", "s3cret");
    expect((await attempt(...slowly(server.url))).stderr).toMatch(/: NOAUTH .*REDISCLI_AUTH\n$/);
  });

  test("a user who may not read the time goes by the host's clock, with a warning", async () => {
    await using server = await startRedis();
    await addUser(server, "~* +@all -time");
    const service = await ingest(slowly(asUser(server)));
    await service.send(...numbered(6));
    await service.printed(6);
    await service.said("so this host's clock times the refill; give the user +time");
  });
});

describe.runIf(hasRedis)("a Redis in trouble", () => {
  test("full, or a replica: a start is refused, and a running service says each cause once and goes on", async () => {
    await using server = await startRedis();
    const client = clientOf(server);
    const service = await ingest(slowly(server.url));
    const refuses = async (cause: RegExp) => {
      const { code, stderr } = await attempt(...slowly(server.url));
      expect([code, stderr.split("\n")]).toEqual([1, [expect.stringMatching(cause), ""]]);
    };
    const causes = [/OOM .*; free .* maxmemory$/, /READONLY .*; give --redis the primary/];

    await client.config("SET", "maxmemory", "1");
    await service.send("a");
    await service.said("OOM");
    await refuses(causes[0]!);
    await client.replicaof("127.0.0.1", await freePort());
    await client.config("SET", "maxmemory", "0");
    await service.said("READONLY");
    await refuses(causes[1]!);
    await service.printed(0);
    await client.replicaof("NO", "ONE");

    const { code, stdout, stderr } = await service.stop();
    expect([code, messagesOf(stdout)]).toEqual([0, ["a"]]);
    expect(stderr.split("\n").filter((line) => line.startsWith(server.url))).toEqual([
      ...causes.map((cause) => expect.stringMatching(cause)),
      `${server.url} is back`,
    ]);
  });

  test("lost keys, scripts and connections, and a damaged field, are mended in passing", async () => {
    await using server = await startRedis();
    const client = clientOf(server);
    const service = await ingest(slowly(server.url));
    const mishaps = [
      "FLUSHALL",
      "SCRIPT FLUSH",
      "HSET b_gopipes_settings lastReservoirIncrease x",
      "CLIENT KILL TYPE normal",
    ];
    for (const [index, mishap] of mishaps.entries()) {
      const [command, ...args] = mishap.split(" ");
      await client.call(command!, ...args);
      await service.send("a");
      await service.printed(index + 1);
    }
    expect((await service.stop()).stderr).not.toContain("refuses");
    expect(await (await olderHost(server, 20)).drain()).toBeLessThanOrEqual(4);
  });

  test("a stop while Redis answers nothing ends at the shutdown timeout, and counts what waited", async () => {
    await using server = await startRedis();
    const service = await ingest([...slowly(server.url), "--shutdown-timeout", "100ms"]);
    server.signal("SIGSTOP");
    await service.send("a", "b");
    const { code, stderr } = await service.stop();
    expect([code, stderr]).toEqual([1, expect.stringContaining("100 ms passed with 2 undelivered")]);
  });
});
