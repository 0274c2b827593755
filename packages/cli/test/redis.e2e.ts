import { writeFileSync } from "node:fs";
import { installed } from "@gopipes/test-support/installed";
import { startRedis } from "@gopipes/test-support/servers";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseRedisUrl } from "../src/redis/url.js";
import { ingest, parseLines, tempPath } from "./command.js";
import { attempt } from "./redis.js";

const PASSWORD = "s3cret/@:x";
const withPassword = (url: string, password = PASSWORD) =>
  url.replace("//", `//:${encodeURIComponent(password)}@`);

describe.runIf(installed("redis-server"))("--redis", () => {
  test("events wait while Redis is away, none is lost, and the password is not printed", async () => {
    await using server = await startRedis("--requirepass", PASSWORD);
    const service = await ingest(["--rate", "20", "--redis", withPassword(server.url)]);
    await service.send("a");
    await service.printed(1);
    await server.stop();
    await service.send("b", "c");
    await service.said(`${server.url} is away, so events wait: `);
    await service.printed(1);
    await server.start();
    const { code, stdout, stderr } = await service.stop();
    expect([code, parseLines(stdout).map(({ message }) => message)]).toEqual([0, ["a", "b", "c"]]);
    expect(stderr).toContain(`${server.url} is back\n`);
    expect(stderr).not.toContain("s3cret");
  });

  test("services with one key draw on one reservoir, at the rate of the last to start", async () => {
    await using server = await startRedis("--requirepass", PASSWORD);
    const env = { ...process.env, REDISCLI_AUTH: PASSWORD };
    const start = (rate: string, ...flags: string[]) =>
      ingest(["--rate", rate, "--redis", `${server.url}/3`, "--shutdown-timeout", "300ms", ...flags], {
        env,
      });
    const first = await start("0.002");
    const [second, apart] = await Promise.all([start("0.001"), start("0.002", "--redis-key", "other")]);
    for (const service of [first, apart]) {
      await service.send("a");
      await service.printed(1);
    }
    await second.send("a");
    expect(await second.stop()).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("with 1 undelivered"),
    });
    const client = new Redis({ host: "127.0.0.1", port: server.port, password: PASSWORD, db: 3 });
    onTestFinished(() => client.disconnect());
    expect(await client.hget("b_gopipes_settings", "reservoirIncreaseInterval")).toBe("1000000");
    await client.quit();
  });

  test.for([
    ["a wrong password", ["--requirepass", "other"], "WRONGPASS"],
    ["a server that repeats the password", ["--rename-command", "AUTH", ""], "ERR unknown command 'auth'"],
    ["a server that is away", [], "connect ECONNREFUSED"],
  ] as const)("%s stops the start, in a line with no password", async ([, args, why]) => {
    await using server = await startRedis(...args);
    if (args.length === 0) await server.stop();
    const { code, stderr } = await attempt("--rate", "1", "--redis", withPassword(server.url));
    expect(code).toBe(1);
    expect(stderr.split("\n")).toEqual([
      expect.stringContaining(`error: cannot share the rate through ${server.url}: ${why}`),
      "",
    ]);
    expect(stderr).not.toContain("s3cret");
  });
});

test("a URL gives the user, the database and TLS, and nothing else is taken", () => {
  expect(parseRedisUrl("rediss://me:p%40ss@[::1]/2")).toEqual({
    shown: "rediss://[::1]/2",
    options: { host: "::1", port: 6379, db: 2, username: "me", password: "p@ss", tls: {} },
  });
  for (const url of [
    "",
    "localhost:6379",
    "http://localhost",
    "redis://",
    "redis://localhost?password=a",
    "redis://:%@localhost",
  ])
    expect(() => parseRedisUrl(url)).toThrow("--redis must be");
});

test("with no --redis, neither ioredis nor bottleneck is loaded", async () => {
  const module = tempPath("loaded.mjs");
  writeFileSync(
    module,
    `import { createRequire } from "node:module";
    export default (prev) => (console.error(Object.keys(createRequire(import.meta.url).cache).join()), prev);`,
  );
  const { stderr } = await (await ingest(["--rate", "5", "--pipeline", module])).stop();
  expect(stderr).toContain("commander");
  expect(stderr).not.toMatch(/ioredis|bottleneck/);
});
