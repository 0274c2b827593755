import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ConverterPipe } from "@gopipes/converter";
import { NullConsumePipe } from "@gopipes/null-consume";
import { folder } from "@gopipes/test-support/folder";
import { numbered, peer, textOf } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { collect, VirtualClock } from "@gopipes/testing";
import { describe, expect, test, vi } from "vitest";
import { canBatch, LOCAL, open } from "./loopback.js";

const PACKAGE = fileURLToPath(new URL("..", import.meta.url));

/** Runs `program` beside a copy of the built package. `koffi` is the real one, none, or the source of another. */
function runWith(koffi: string | boolean, program: string) {
  const dir = folder();
  const link = (name: string) =>
    symlinkSync(join(PACKAGE, "node_modules", name), join(dir, "node_modules", name));
  for (const name of ["dist", "package.json"])
    cpSync(join(PACKAGE, name), join(dir, name), { recursive: true });
  mkdirSync(join(dir, "node_modules"));
  link("@gopipes");
  if (koffi === true) link("koffi");
  else if (koffi) writeFileSync(join(dir, "node_modules/koffi.js"), koffi);
  writeFileSync(
    join(dir, "main.js"),
    `import { UDPPipe } from "@gopipes/udp"; const listen = "127.0.0.1:0"; ${program}`,
  );
  const { stdout, stderr } = spawnSync(process.execPath, [join(dir, "main.js")], {
    encoding: "utf8",
    env: {},
    timeout: 20_000,
  });
  return `${stdout}${stderr}`.trim().split("\n");
}

const ECHO = `
  const udp = await UDPPipe.new({ listen });
  await udp.inChan.send({ data: Buffer.from("hello"), address: udp.address });
  console.log(udp.stats().receiver, String((await udp.outChan.receive()).data));
  await udp.close();`;

describe.runIf(canBatch)("batch receiving", () => {
  test("it is chosen by itself, also after an fstat of a pipe has upset Node's resolving of links", () => {
    expect(runWith(true, `import { fstatSync } from "node:fs"; fstatSync(1); ${ECHO}`)).toEqual([
      "recvmmsg hello",
    ]);
  });

  test.each([
    ["is missing", false, "Cannot find module 'koffi'"],
    ["fails to load", "throw new Error('no binary')", "no binary"],
  ])("where koffi %s, dgram serves, and asking for recvmmsg says why", (_, koffi, cause) => {
    const insist = `await UDPPipe.new({ listen, receiver: "recvmmsg" }).catch((error) => console.log(error.message));`;
    expect(runWith(koffi, ECHO + insist)).toEqual([
      "dgram hello",
      'UDPPipe receiver cannot be "recvmmsg" here, as it needs the optional dependency koffi, ' +
        `which cannot be used: ${cause}. Use "auto" or "dgram"`,
    ]);
  });

  test("where koffi is missing, dgram sends, and asking for sendmmsg says why", () => {
    const program = `
      const udp = await UDPPipe.new({ listen });
      console.log(udp.stats().sender);
      await udp.close();
      await UDPPipe.new({ listen, sender: "sendmmsg" }).catch((error) => console.log(error.message));`;
    expect(runWith(false, program)).toEqual([
      "dgram",
      expect.stringMatching(/^UDPPipe sender cannot be "sendmmsg" here, as it needs .* koffi, /),
    ]);
  });

  test("after a burst, an idle socket keeps no timer", () => {
    const program = `
      const [udp, sender] = await Promise.all([UDPPipe.new({ listen }), UDPPipe.new({ listen })]);
      for (let i = 0; i < 300; i++) void sender.inChan.send({ data: Buffer.from("x"), address: udp.address });
      for (let i = 0; i < 300; i++) await udp.outChan.receive();
      // The only timer or immediate that is left in the end is the one that looks.
      setInterval(() => {
        if (process.getActiveResourcesInfo().filter((kind) => /Timeout|Immediate/.test(kind)).length > 1) return;
        console.log("idle");
        process.exit();
      }, 5);`;
    expect(runWith(true, program)).toEqual(["idle"]);
  });

  test("a slow reader loses nothing that the kernel has room for", async () => {
    const [udp, other] = await Promise.all([open(LOCAL, { queue: 10 }), peer()]);
    await other.send(udp.address, numbered(300));
    const got: string[] = [];
    while (got.length < 300 && udp.stats().dropped === 0) {
      got.push(...(await collect(udp, 10)).map(textOf));
      await new Promise(setImmediate);
    }
    expect(got).toEqual(numbered(300));
  });

  test.each([106_496, 2 ** 20])(
    "with a kernel buffer of only %i bytes, a burst is read out before the chain works on it",
    async (recvBufferSize) => {
      const [udp, other] = await Promise.all([
        open(LOCAL, { recvBufferSize, gather: 8, onDrop() {} }),
        peer(),
      ]);
      const readByThen: number[] = [];
      NullConsumePipe.newWithPipeline(
        ConverterPipe.newWithPipeline(udp, () => readByThen.push(udp.stats().received)),
      );
      for (let sent = 150; sent <= 750; sent += 150) {
        await other.send(udp.address, numbered(150));
        await until(() => expect(readByThen).toHaveLength(sent));
        // The first is passed on before anything shows that more have come.
        expect(readByThen[sent - 149]).toBe(sent);
      }
    },
  );

  test("with a large kernel buffer and a long gather, the chain gets each batch as it is read", async ({
    skip,
  }) => {
    const [udp, other] = await Promise.all([open(LOCAL, { gather: 8 }), peer()]);
    skip(udp.stats().recvBufferSize < 4 * 2 ** 20, "net.core.rmem_max is under 4 MiB");
    const readByThen: number[] = [];
    NullConsumePipe.newWithPipeline(
      ConverterPipe.newWithPipeline(udp, () => readByThen.push(udp.stats().received)),
    );
    // On a busy machine the chain may be out of time in a turn, and then waits for the next. So one burst of many will do.
    const unread: number[] = [];
    for (let sent = 150; sent <= 3000; sent += 150) {
      await other.send(udp.address, numbered(150));
      await until(() => expect(readByThen).toHaveLength(sent));
      unread.push(sent - readByThen[sent - 149]!);
    }
    expect(Math.max(...unread)).toBeGreaterThan(0);
  });

  test("packets of one sender share their address, until 4,096 other senders have come", async () => {
    const [udp, first] = await Promise.all([open(LOCAL), peer()]);
    /** The first of a turn comes by way of dgram, and the second is read in a batch. */
    const addressOf = async (sender: typeof first) => {
      await sender.send(udp.address, ["", ""]);
      return (await collect(udp, 2))[1]!.address;
    };
    const remembered = await addressOf(first);
    expect(await addressOf(first)).toBe(remembered);
    for (let round = 1; round <= 64; round++) {
      const others = await Promise.all(numbered(64).map((n) => peer(`127.1.${round}.${n}`)));
      for (const { socket } of others)
        for (const data of ["", ""]) socket.send(data, udp.address.port, "127.0.0.1");
      await collect(udp, 128);
      await Promise.all(others.map(({ close }) => close()));
    }
    const anew = await addressOf(first);
    expect(anew).toEqual(first.address);
    expect(anew).not.toBe(remembered);
  });

  test("a throw while a batch is read fails the pipe", async () => {
    const clock = new VirtualClock();
    const [udp, other] = await Promise.all([open(LOCAL, { clock, onDrop() {} }), peer()]);
    clock.wallTime = vi
      .fn<() => number>(() => {
        throw new Error("no time");
      })
      .mockReturnValueOnce(0);
    await other.send(udp.address, numbered(2));
    await expect(udp.done).rejects.toThrow("no time");
  });

  test("sockets of both families that read in turn keep their own senders and bytes", async () => {
    const pairs = await Promise.all(
      ["127.0.0.1", "::1"].map((host) => Promise.all([open({ listen: { host, port: 0 } }), peer(host)])),
    );
    for (let round = 0; round < 2; round++) {
      await Promise.all(
        pairs.map(([udp, other]) => other.send(udp.address, Array(100).fill(other.address.host))),
      );
      for (const [udp, { address }] of pairs) {
        await until(() => expect(udp.stats().held).toBe(100));
        expect(await collect(udp, 100)).toMatchObject(
          Array(100).fill({ address, data: Buffer.from(address.host) }),
        );
      }
    }
  });
});
