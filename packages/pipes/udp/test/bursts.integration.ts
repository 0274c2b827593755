import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { sendAndConfirm } from "@gopipes/core";
import { NullConsumePipe } from "@gopipes/null-consume";
import { numbered, peer } from "@gopipes/test-support/udp-peer";
import { until } from "@gopipes/test-support/until";
import { TrackedSource, VirtualClock } from "@gopipes/testing";
import { formatAddress, type OutgoingPacket, type SenderKind, UDPPipe } from "@gopipes/udp";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { canBatch, kept, LOCAL, nameService, open, SENDERS } from "./loopback.js";

/** Loopback's own broadcast address, which the kernel refuses to a socket with no `broadcast` option. */
const FORBIDDEN = "127.255.255.255:9";

async function sendAll(udp: UDPPipe, packets: OutgoingPacket[]) {
  for (const packet of packets) await udp.inChan.send(packet);
}

/** Sends numbers until the pipe holds some back, and gives how many that took. */
function gather(udp: UDPPipe) {
  let count = 0;
  do for (let i = 0; i < 20; i++) udp.inChan.trySend({ data: String(count++) });
  while (udp.stats().held === 0 && count < 1_000);
  expect(count).toBeLessThan(1_000);
  return count;
}

describe.each(SENDERS)("a burst, with %s", (sender) => {
  test("the stats name the way", async () => {
    expect((await open(LOCAL, { sender })).stats().sender).toBe(sender);
  });

  test("the bytes and the address may be used again as soon as send() has resolved", async () => {
    const [udp, even, odd] = await Promise.all([open(LOCAL, { sender }), peer(), peer()]);
    const packet = { data: Buffer.alloc(3), address: { ...even.address } };
    const texts = numbered(200, 100);
    for (const [i, text] of texts.entries()) {
      packet.data.write(text);
      packet.address.port = (i % 2 ? odd : even).address.port;
      await udp.inChan.send(packet);
    }
    await until(() =>
      expect([even.got, odd.got]).toEqual([0, 1].map((side) => texts.filter((_, i) => i % 2 === side))),
    );
  });

  test("any mix of sizes, addresses and bad packets keeps its order, and each bad one goes alone", async () => {
    nameService({ "logs.test": "127.0.0.1" });
    const [four, six] = await Promise.all([peer(), peer("::1")]);
    const { port } = four.address;
    const good = [four.address, `127.0.0.1:${port}`, `[::ffff:127.0.0.1]:${port}`, `logs.test:${port}`];
    const bad = [undefined, `nowhere.test:${port}`, ...(canBatch ? [FORBIDDEN] : [])];
    const address = fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom(...good, six.address) },
      { weight: 1, arbitrary: fc.constantFrom(...bad) },
    );
    const size = fc.oneof(
      { weight: 50, arbitrary: fc.nat(300) },
      { weight: 1, arbitrary: fc.constantFrom(30_000, 65_508) },
    );
    const plans = fc.array(fc.tuple(address, size), { minLength: 100, maxLength: 150 });

    for (const plan of fc.sample(plans, { seed: 1, numRuns: 10 })) {
      const packets = plan.map(([address, size], i) => ({ address, data: String(i).padEnd(size) }));
      const fails = ({ address, data }: OutgoingPacket) =>
        bad.includes(address as string) || data.length > 65_507;
      const dropped: number[] = [];
      const onDrop = ({ data }: { data: Uint8Array }) => void dropped.push(Number(String(data)));
      const source = TrackedSource.from<OutgoingPacket>(packets);
      const udp = kept(await UDPPipe.newWithPipeline(source, { listen: 0, sender, onDrop }));
      await source.done;

      expect(source.outcomes.flat()).toEqual(packets.map((packet) => (fails(packet) ? "reject" : "ack")));
      expect(dropped).toEqual(packets.filter(fails).map(({ data }) => Number(data)));
      const sent = packets.filter((packet) => !fails(packet));
      await until(() => expect(four.got.length + six.got.length).toBe(sent.length));
      for (const other of [four, six]) {
        const own = sent.filter(({ address }) => (address === six.address) === (other === six));
        expect(other.got.splice(0)).toEqual(own.map(({ data }) => data));
      }
      await udp.abort();
    }
  });

  test.runIf(canBatch)('with onError: "fail", nothing is sent after the packet that failed', async () => {
    const other = await peer();
    const udp = await open(LOCAL, { sender, onError: "fail", onDrop() {} });
    const packets = numbered(60).map((data) => ({
      data,
      address: data === "40" ? FORBIDDEN : other.address,
    }));
    await sendAll(udp, packets).catch(() => {});
    await expect(udp.done).rejects.toMatchObject({ code: "EACCES" });
    await other.send(other.address, ["last"]);
    await until(() => expect(other.got).toEqual([...numbered(40), "last"]));
    expect(udp.stats().processed).toBe(40);
  });

  test("each refusal is counted, and none costs a packet", async () => {
    const gone = await peer();
    const udp = await open({ connect: gone.address, sender });
    await gone.close();
    await sendAll(
      udp,
      numbered(300).map((data) => ({ data })),
    );
    await until(() => expect(udp.stats()).toMatchObject({ processed: 300, socketErrors: 300, dropped: 0 }));
  });

  test("it needs neither the pipe's clock nor any timer to move", async () => {
    const other = await peer();
    const udp = await open({ connect: other.address, sender, clock: new VirtualClock() });
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    await Promise.all(numbered(100).map((data) => sendAndConfirm<OutgoingPacket>(udp.inChan, { data })));
    vi.useRealTimers();
    await until(() => expect(other.got).toEqual(numbered(100)));
  });

  test.each(["process.exit()", "throw 0", "await udp.abort()"])(
    "all that send() has taken arrives, though the next line is: %s",
    async (ending) => {
      const other = await peer();
      const program = `
        import { UDPPipe } from "@gopipes/udp";
        const udp = await UDPPipe.new({ connect: "${formatAddress(other.address)}", sender: "${sender}" });
        for (let i = 0; i < 150; i++) await udp.inChan.send({ data: String(i) });
        ${ending};`;
      spawnSync(process.execPath, ["--input-type=module", "-e", program], {
        cwd: new URL("..", import.meta.url),
        timeout: 20_000,
      });
      await until(() => expect(other.got).toEqual(numbered(150)));
    },
  );
});

describe.runIf(canBatch)("sendmmsg", () => {
  test("a lone packet is with the kernel before the call that brought it returns", async () => {
    const udp = await open({ connect: (await peer()).address });
    udp.inChan.trySend({ data: "alone" });
    expect(udp.stats()).toMatchObject({ sender: "sendmmsg", processed: 1, held: 0 });
  });

  test.each([
    [10, 63],
    [8_192, 7],
  ])("a producer that awaits each packet of %i bytes has up to %i held, and no more", async (size, most) => {
    const udp = await open({ connect: (await peer()).address });
    const data = Buffer.alloc(size);
    let held = 0;
    // Reading the stats can take long enough to end a burst, so it comes after bursts of many lengths.
    for (let round = 0; round < 2_000 && (held < most || round < 100); round++) {
      for (let i = 0; i < round % 100; i++) await udp.inChan.send({ data });
      held = Math.max(held, udp.stats().held);
      await new Promise(setImmediate);
    }
    expect(held).toBe(most);
  });

  test("by default a worker holds nothing back, as it can be terminated with no notice", async () => {
    const other = await peer();
    const program = `
      import { parentPort } from "node:worker_threads";
      import { UDPPipe } from "${new URL("../dist/index.js", import.meta.url).href}";
      const udp = await UDPPipe.new({ connect: "${formatAddress(other.address)}" });
      let count = 0;
      do for (let i = 0; i < 20; i++) await udp.inChan.send({ data: String(count++) });
      while (udp.stats().held === 0 && count < 400);
      parentPort.postMessage(count);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
    const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(program)}`), {
      execArgv: [],
    });
    const [count] = (await once(worker, "message")) as [number];
    await worker.terminate();
    await other.send(other.address, ["last"]);
    await until(() => expect(other.got).toContain("last"));
    expect(other.got).toEqual([...numbered(count), "last"]);
  });

  test("an abort from further down sends what is gathered, and counts it as sent", async () => {
    const other = await peer();
    const udp = await open({ connect: other.address });
    const sink = NullConsumePipe.newWithPipeline(udp);
    const count = gather(udp);
    expect(await sink.abort()).toMatchObject({ undelivered: 0, stages: [{ processed: count }, {}] });
    await until(() => expect(other.got).toEqual(numbered(count)));
  });

  test("an error of the kernel's is told as dgram tells it", async () => {
    const errorWith = async (sender: SenderKind, listen: string) => {
      const udp = await open({ listen, sender, onDrop() {} });
      const error = await sendAndConfirm<OutgoingPacket>(udp.inChan, { data: "x", address: FORBIDDEN }).then(
        () => undefined,
        (reason: Error & { code: string; cause: Error }) => reason,
      );
      const { message, code, cause } = error!;
      return { message, code, cause: { ...(cause as object), message: cause.message } };
    };
    for (const listen of [LOCAL.listen, ":0"])
      expect(await errorWith("sendmmsg", listen)).toEqual(await errorWith("dgram", listen));
  });
});
