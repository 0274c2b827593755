import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { until } from "@gopipes/test-support/until";
import { expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { clientOf, emptyFolder, start } from "./processes.js";

const example = (args: string[], cwd?: string) =>
  start(process.execPath, [join(root, ".scripts/example.mjs"), ...args], { cwd });

test("udp-echo answers each datagram, and stops cleanly", async () => {
  const server = example(["udp-echo", "127.0.0.1:0"]);
  const client = await clientOf(server);
  for (const text of ["ping", "pong"]) {
    client.send(text);
    expect(String((await once(client, "message"))[0])).toBe(text);
  }
  expect(await server.stop()).toMatchObject({ code: 0 });
});

test("udp-ingest prints an event for each line, and drains when it is stopped", async () => {
  const service = example(["udp-ingest", "127.0.0.1:0"]);
  const client = await clientOf(service);
  for (const text of ["<34>1 - web1 su - - - denied", "hits:1|c\nload:2|g"]) {
    await new Promise((sent) => client.send(text, sent));
  }
  const { code, stdout, stderr } = await service.stop();
  const events = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events).toMatchObject([{ app: "su", message: "denied" }, { name: "hits" }, { name: "load" }]);
  expect(stderr).toContain("2 datagrams, 3 events, 0 undelivered");
  expect(code).toBe(0);
});

test("hot-folder leaves a compressed copy in place of each file", async () => {
  const dir = emptyFolder();
  const service = example(["hot-folder"], dir);
  await until(() => expect(service.output.stderr).toContain("compressing"));
  for (const name of ["a.txt", "b.txt"]) writeFileSync(join(dir, "inbox", name), `this is ${name}`);
  await until(() => expect(readdirSync(join(dir, "inbox"))).toEqual([]));
  expect(await service.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("2 files compressed"),
  });
  expect(readdirSync(join(dir, "outbox"))).toEqual(["a.txt.gz", "b.txt.gz"]);
  expect(String(gunzipSync(readFileSync(join(dir, "outbox/b.txt.gz"))))).toBe("this is b.txt");
});

test("retry-acks has each order accepted once, though some are refused first", async () => {
  const { code, stdout } = await example(["retry-acks"]).ended;
  expect(stdout.match(/\w+(?=: accepted)/g)?.sort()).toEqual(["noodles", "soup", "tart"]);
  expect(stdout.match(/busy/g)).toHaveLength(2);
  expect(code).toBe(0);
});

test("the custom pipe passes its tests and the conformance kit under node:test", async () => {
  const { code, stdout } = await example(["custom-pipe.test"]).ended;
  expect(Number(/pass (\d+)/.exec(stdout)?.[1]), stdout).toBeGreaterThan(10);
  expect(code, stdout).toBe(0);
});

test("a name that is no example gets the list of those that are", async () => {
  const { code, stderr } = await example(["udp-ecko"]).ended;
  expect(stderr).toMatch(/no example named "udp-ecko"[^]*udp-echo/);
  expect(code).toBe(2);
});
