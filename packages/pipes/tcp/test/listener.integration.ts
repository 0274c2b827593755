import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { ConverterPipe } from "@gopipes/converter";
import { nextTurn } from "@gopipes/core/author";
import { lines, syslogFrames } from "@gopipes/io";
import { SpoolPipe } from "@gopipes/spool";
import { folder } from "@gopipes/test-support/folder";
import { asLines, closed, sender, write } from "@gopipes/test-support/tcp-sender";
import { collect, conformance, VirtualClock } from "@gopipes/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { TCPListener } from "../src/index.js";
import { flood, listening, numbered, textOf } from "./listener.js";

const listen = "127.0.0.1:0";

describe("conformance", () => {
  const bad = (options: object) => () => TCPListener.new({ listen, ...options });
  const checks = conformance({
    async createSource(items: string[], options) {
      const listener = await TCPListener.new({ ...options, listen });
      await once((await sender(listener.address.port)).end(asLines(items)), "close");
      return listener;
    },
    item: (index) => `frame ${index}`,
    view: textOf,
    endless: true,
    badArguments: {
      options: () => TCPListener.new(listen as never),
      listen: bad({ listen: "127.0.0.1" }),
      codec: bad({ codec: lines }),
      maxConnections: bad({ maxConnections: Infinity }),
      idleTimeout: bad({ idleTimeout: 0 }),
      handshakeTimeout: bad({ handshakeTimeout: -1 }),
      queueBytes: bad({ queueBytes: 0 }),
      unfinishedBytes: bad({ unfinishedBytes: 0.5 }),
      gather: bad({ gather: -1 }),
      onConnectionError: bad({ onConnectionError: true }),
      tls: bad({ tls: true }),
    },
  });
  for (const { name, run } of checks) test(name, run);
});

describe("frames", () => {
  test("have their sender, with IPv4 unmapped, and the time at which they were read", async () => {
    const clock = new VirtualClock();
    const { listener, connect, buffers } = await listening({ listen: ":0", clock });
    const socket = await connect();
    const receivedAt = clock.wallTime();
    await write(socket, "3 <1>x");
    await buffers();
    await clock.advance(500);
    const address = { host: "127.0.0.1", port: socket.localPort };
    expect(await collect(listener, 1)).toEqual([{ address, data: Buffer.from("<1>"), size: 3, receivedAt }]);
  });

  test("are the same when each byte comes alone, and never change", async () => {
    const { listener, connect } = await listening();
    const reading = collect(listener, 4);
    const socket = await connect();
    for (const byte of Buffer.from("4 <é\nb\r\nc\0d")) await write(socket, Buffer.of(byte)).then(nextTurn);
    socket.end();
    expect((await reading).map(textOf)).toEqual(["<é\n", "b", "c", "d"]);
  });

  test("may come from a codec of text", async () => {
    const { listener, connect } = await listening({ codec: lines() });
    (await connect()).end("2 <é\n");
    expect(await collect(listener, 1)).toMatchObject([{ data: Buffer.from("2 <é"), size: 5 }]);
  });

  test("that are oversized are counted and not kept, and their connection goes on", async () => {
    const at = await listening({ codec: syslogFrames({ maxSize: 10 }), unfinishedBytes: 100 });
    void at.read();
    (await at.connect()).end(`${"x".repeat(1e6)}\n1000000 <${"x".repeat(1e6 - 1)}after\n`);
    await at.has(1);
    expect(at.got).toEqual(["after"]);
    expect(at.drops).toEqual([
      expect.stringMatching(/^too-large: from 127.0.0.1:\d+, frame 1 is longer than the limit of 10 bytes$/),
      expect.stringMatching(/^too-large: .*frame 2 has 1000000 bytes/),
    ]);
  });

  test.each(["after", "with"])("that are torn by a reset %s their bytes are counted", async (when) => {
    const at = await listening();
    void at.read();
    const socket = await at.connect();
    await at.shows({ connections: 1 });
    socket.write("whole\ntor");
    if (when === "after") await at.has(1);
    socket.resetAndDestroy();
    await at.shows({ connections: 0, dropped: 1, bufferedBytes: 0 });
    expect(at.got).toEqual(["whole"]);
    expect(at.drops[0]).toMatch(/^error: .*frame 2 is cut short, as the connection was broken$/);
  });

  test("on which the codec throws cost only their connection", async () => {
    const decoder = ({ value }) => ({ write: (bytes) => value(String(JSON.parse(bytes))), end() {} });
    const at = await listening({ codec: { decoder } });
    void at.read();
    const [bad, good] = [await at.connect(), await at.connect()];
    bad.write("{");
    await closed(bad);
    good.write("1");
    await at.has(1);
    expect(at.drops).toEqual([expect.stringMatching(/^error: .*the codec failed: /)]);
    expect(at.errors).toMatchObject([{ kind: "cut", code: "CODEC" }]);
  });
});

describe("many senders", () => {
  test("a thousand at once are served, each in its order", async () => {
    const at = await listening();
    void at.read();
    const sockets = await Promise.all(numbered(1000).map(() => at.connect()));
    for (const n of [0, 1, 2]) for (const [id, socket] of sockets.entries()) socket.write(`s${id} ${n}\n`);
    await at.has(3000);
    expect(at.listener.stats()).toMatchObject({ connections: 1000, connectionsAccepted: 1000, dropped: 0 });
    const seen = new Map<string, string>();
    for (const text of at.got) seen.set(text.slice(0, -2), (seen.get(text.slice(0, -2)) ?? "") + text.at(-1));
    expect(new Set(seen.values())).toEqual(new Set(["012"]));
  });

  test("with no reader they wait, within the bound on memory, and then nothing is missing", async () => {
    const queueBytes = 200_000;
    const at = await listening({ queueBytes });
    const sockets = await Promise.all(numbered(40).map(() => at.connect()));
    const texts = numbered(200, "x".repeat(500));
    await Promise.all(sockets.map((socket) => write(socket, asLines(texts))));
    await at.buffers(queueBytes / 2);
    for (let turn = 0; turn < 10; turn++) await nextTurn();
    expect(at.listener.stats().bufferedBytes).toBeLessThan(queueBytes + 70_000);
    expect(at.listener.stats().waitingOn).toBe("output");
    void at.read();
    await at.has(40 * 200);
    expect(at.drops).toEqual([]);
  });

  test.each([
    ["with room", 2 ** 22],
    ["that fill the queue", 100_000],
  ])("floods %s, a silent sender and a stuck one do not keep another waiting", async (_, queueBytes) => {
    const at = await listening({ queueBytes });
    for (let n = 0; n < 8; n++) flood(await at.connect());
    await at.connect();
    await write(await at.connect(), "100 <half");
    await at.buffers(50_000);
    await write(await at.connect(), "polite\n");
    await at.shows({ connections: 11 });
    let before = 0;
    while (textOf(await at.listener.outChan.receive()) !== "polite" && ++before < 2000) await nextTurn();
    // Each flood may have a read's worth ahead of it, and has 65,536 frames to send.
    expect(before).toBeLessThan(2000);
  });

  test("a flood of bad frames, which cost far more than good ones, gets only short turns", async () => {
    const at = await listening({ codec: syslogFrames({ framing: "counted" }) });
    await write(await at.connect(), "x\n".repeat(16_000));
    await write(await at.connect(), `1000 ${"y".repeat(1000)}`.repeat(32));
    await at.buffers(55_000);
    for (let n = 0; n < 32; n++) await at.listener.outChan.receive();
    expect(at.drops.length).toBeLessThan(6000);
  });

  test("one too many is refused, counted and told, until there is room", async () => {
    const at = await listening({ maxConnections: 1 });
    void at.read();
    const first = await at.connect();
    await at.connect().then(closed, () => {});
    await at.shows({ connections: 1, connectionsRefused: 1 });
    expect(at.errors).toMatchObject([{ kind: "refused", code: "MAX_CONNECTIONS" }]);
    expect(at.errors[0]!.message).toMatch(/^refused a connection from 127.0.0.1:\d+: the limit of 1 at once/);
    await closed(first.end());
    (await at.connect()).end("in\n");
    await at.has(1);
  });

  test("when unfinished frames take too much memory, only the largest is given up", async () => {
    const at = await listening({ unfinishedBytes: 1000 });
    void at.read();
    const [large, small] = [await at.connect(), await at.connect()];
    await write(large, `whole\n${"x".repeat(900)}`);
    await at.buffers(900);
    small.write("y".repeat(200));
    await closed(large);
    small.write("\n");
    await at.has(2);
    expect(at.got).toEqual(["whole", "y".repeat(200)]);
    expect(at.listener.stats()).toMatchObject({
      droppedBy: { overflow: 1 },
      connectionsCut: 1,
      bufferedBytes: 0,
    });
  });
});

describe("time", () => {
  test("a connection is closed after idleTimeout of silence, and its torn frame is counted", async () => {
    const clock = new VirtualClock();
    const at = await listening({ clock, idleTimeout: 1000 });
    void at.read();
    const socket = await at.connect();
    await at.shows({ connections: 1 });
    await clock.advance(900);
    socket.write("a\nb");
    await at.has(1);
    await clock.advance(999);
    expect(at.errors).toEqual([]);
    await clock.advance(1);
    await closed(socket);
    expect(at.errors).toMatchObject([{ kind: "cut", code: "IDLE" }]);
    expect(at.drops).toEqual([expect.stringMatching(/^expired: .*as it sent nothing for 1000 ms$/)]);
  });

  test("the time for which a sender is held back is not silence", async () => {
    const clock = new VirtualClock();
    const at = await listening({ clock, idleTimeout: 1000, queueBytes: 1 });
    await write(await at.connect(), `${asLines(numbered(3000))}`);
    await at.buffers();
    await clock.advance(1e6);
    void at.read();
    await at.has(3000);
    await clock.advance(999);
    expect(at.listener.stats().connections).toBe(1);
    await clock.advance(1);
    expect(at.listener.stats().connections).toBe(0);
  });

  test("with gather, a first frame leaves at once, and the next wait for the nap or the close", async () => {
    const clock = new VirtualClock();
    const at = await listening({ clock, gather: 8 });
    const reading = at.read();
    const socket = await at.connect();
    socket.write("a\n");
    await at.has(1);
    await write(socket, "b\n");
    for (let turn = 0; turn < 5; turn++) await nextTurn();
    expect(at.got).toEqual(["a"]);
    await clock.advance(8);
    await at.has(2);
    await write(socket, "c\n");
    await Promise.all([at.listener.close(), reading]);
    expect(at.got).toEqual(["a", "b", "c"]);
  });
});

describe("the end", () => {
  test("close() passes on what the kernel has, counts a partial frame, and frees the port", async () => {
    const at = await listening({ queueBytes: 1 });
    const texts = numbered(8000);
    await write(await at.connect(), `${asLines(texts)}half`);
    const [report] = await Promise.all([at.listener.close(), at.read()]);
    expect(at.got).toEqual(texts);
    expect(at.drops).toEqual([expect.stringMatching(/^expired: .*as the listener was closed$/)]);
    expect([report.undelivered, at.errors]).toEqual([0, []]);
    await expect(at.connect()).rejects.toThrow("ECONNREFUSED");
  });

  test("close() serves the connections that the kernel has not yet handed over", async () => {
    const at = await listening();
    const script = `for (let n = 0; n < 50; n++) net.connect(${at.port}, "127.0.0.1", function () { this.end("a\\n", () => this.destroy()) })`;
    execFileSync(process.execPath, ["-e", script]);
    await Promise.all([at.listener.close(), at.read()]);
    expect(at.got).toHaveLength(50);
  });

  test("close() ends though a sender goes on flooding, and says that it was cut off", async () => {
    const at = await listening();
    const script = `const s = net.connect(${at.port}, "127.0.0.1").on("error", () => {}); s.write(Buffer.alloc(2 ** 26, "x".repeat(4095) + "\\n"))`;
    const child = execFile(process.execPath, ["-e", script]);
    onTestFinished(() => void child.kill());
    await at.buffers(50_000);
    // The reader is slow enough for the sender to stay ahead, even if that must wait for a core.
    let frames = 0;
    const slow = ConverterPipe.newWithPipeline(at.listener, () => (++frames % 4 === 0 ? pause(1, 0) : 0));
    await slow.close({ timeout: Infinity });
    expect(at.listener.stats().processed).toBeLessThan(2 ** 12);
    expect(at.errors).toMatchObject([{ kind: "cut", code: "CLOSED" }]);
  });

  test.each<[string, (listener: TCPListener) => Promise<unknown>]>([
    ["an abort", (listener) => listener.abort()],
    [
      "the deadline of a close",
      (listener) =>
        ConverterPipe.newWithPipeline(listener, () => new Promise(() => {}), { onDrop() {} }).close({
          timeout: 0,
        }),
    ],
    [
      "a failure of the next pipe",
      (listener) =>
        ConverterPipe.newWithPipeline(listener, ({ data }) => JSON.parse(String(data)), {
          onError: "fail",
        }).done.catch(() => {}),
    ],
  ])("what %s leaves is counted, here and in the kernel", async (_, stop) => {
    const at = await listening({ queueBytes: 1 });
    const socket = await at.connect();
    await write(socket, asLines(numbered(2000)));
    await at.buffers();
    await write(socket, `${asLines(numbered(100))}half`);
    await stop(at.listener);
    const { received, processed, droppedBy } = at.listener.stats();
    expect(processed).toBeLessThan(5);
    expect([received, droppedBy, at.drops.length]).toEqual([
      2101,
      { aborted: 2101 - processed },
      2101 - processed,
    ]);
    await closed(socket);
  });

  test("a throw from onConnectionError fails the pipe", async () => {
    const onConnectionError = () => Promise.reject(new Error("no log"));
    const at = await listening({ idleTimeout: 1, onConnectionError });
    const failed = expect(at.listener.done).rejects.toThrow("no log");
    await at.connect();
    await failed;
  });
});

test("a port that is taken fails the start, in one line", async () => {
  const { port } = await listening();
  await expect(TCPListener.new({ listen: `127.0.0.1:${port}` })).rejects.toMatchObject({
    code: "EADDRINUSE",
    message: `Cannot listen on tcp://127.0.0.1:${port}: the port is already in use (EADDRINUSE)`,
  });
});

test("without a callback, each kind of connection error gives one warning", async () => {
  const warnings: string[] = [];
  const hear = ({ message }: Error) => void warnings.push(message);
  process.on("warning", hear);
  onTestFinished(() => void process.off("warning", hear));
  const at = await listening({ idleTimeout: 1, onConnectionError: undefined });
  await closed(await at.connect());
  await closed(await at.connect());
  expect(warnings).toEqual([
    expect.stringMatching(/^TCPListener: closed the connection from .*nothing for 1 ms/),
  ]);
});

test("a spool behind it keeps each frame", async () => {
  const dir = folder();
  const { listener, connect } = await listening();
  await using spool = SpoolPipe.newWithPipeline(ConverterPipe.newWithPipeline(listener, textOf), dir);
  (await connect()).end(asLines(numbered(500)));
  expect(await collect(spool, 500)).toEqual(numbered(500));
});
