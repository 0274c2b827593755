import { existsSync, readFileSync } from "node:fs";
import { until } from "@gopipes/test-support/until";
import { expect, test } from "vitest";
import { gopipes, ingest, messagesOf, numbered, tempPath } from "./command.js";

const SLOW = ["--rate", "0.01"];

async function spooled(service: Awaited<ReturnType<typeof ingest>>, count: number) {
  const [, url] = /^metrics on (\S+)$/m.exec(await service.said("metrics on"))!;
  const line = new RegExp(`processed\\w*\\{[^}]*"spool"[^}]*\\} ${count}$`, "m");
  await until(async () => expect(await (await fetch(new URL("/metrics", url))).text()).toMatch(line));
}

test("events come out of a spool as they do without one", async () => {
  const datagrams = [
    '<34>1 2024-01-02T03:04:05Z h a 1 m [x@1 k="v"] hi',
    "a:1|c|#t",
    '{"n":12345678901234567890123,"__proto__":[-0]}',
  ];
  const outputs: string[] = [];
  for (const flags of [[], ["--spool", tempPath("spool")]]) {
    const service = await ingest(flags);
    await service.send(...datagrams);
    await service.printed(3);
    outputs.push((await service.stop()).stdout.replaceAll(/"receivedAt":"[^"]*","source":"[^"]*"/g, ""));
  }
  expect(outputs[1]).toBe(outputs[0]);
});

test("a stop leaves what is not written in the spool, and the next run writes it once", async () => {
  const spool = ["--spool", tempPath("spool")];
  const first = await ingest([...spool, ...SLOW, "--shutdown-timeout", "300ms", "--metrics", "127.0.0.1:0"]);
  await first.send(...numbered(50));
  await spooled(first, 50);
  await first.printed(1);
  const stopped = await first.stop();
  expect(stopped.code).toBe(0);
  expect(stopped.stderr).toContain("received 50 = spooled 50 + dropped 0;");
  expect(stopped.stderr).toContain("from the spool: written 1, dropped 0; left for the next run 49\n");

  const second = await ingest(spool);
  await second.printed(49);
  const { code, stdout, stderr } = await second.stop();
  expect(code).toBe(0);
  expect(messagesOf(stopped.stdout + stdout)).toEqual(numbered(50));
  expect(stderr).toContain("which holds 49 from an earlier run");
  expect(stderr).toContain("from the spool: written 49, dropped 0; left for the next run 0\n");
});

test("what was spooled before a SIGKILL is written by the next run", async () => {
  const out = tempPath("out");
  const flags = ["--spool", tempPath("spool"), "--out", out];
  const first = await ingest([...flags, ...SLOW, "--metrics", "127.0.0.1:0"]);
  await first.send(...numbered(100));
  await spooled(first, 100);
  await first.stop("SIGKILL");
  expect((await (await ingest(flags)).stop()).code).toBe(0);
  expect([...new Set(messagesOf(readFileSync(out, "utf8")))]).toEqual(numbered(100));
});

test("a second service on one spool is refused in a line", async () => {
  const dir = tempPath("spool");
  const first = await ingest(["--spool", dir]);
  expect(await gopipes(["ingest", "--listen", "127.0.0.1:0", "--spool", dir]).ended).toMatchObject({
    code: 1,
    stderr: `error: cannot open the spool "${dir}": process ${first.child.pid} is using it\n`,
  });
});

test("--spool-size is the spool's limit", async () => {
  const service = await ingest(["--spool", tempPath("spool"), "--spool-size", "1KB"]);
  await service.send("x".repeat(2000));
  await service.said("an event is larger than --spool-size");
});

test.runIf(existsSync("/proc/self/maps"))("lmdb is loaded only for --spool", async () => {
  const loaded: boolean[] = [];
  for (const flags of [[], ["--spool", tempPath("spool")]])
    loaded.push(readFileSync(`/proc/${(await ingest(flags)).child.pid}/maps`, "utf8").includes("lmdb"));
  expect(loaded).toEqual([false, true]);
});
