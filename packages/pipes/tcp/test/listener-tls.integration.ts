import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { inspect } from "node:util";
import { nextTurn } from "@gopipes/core/author";
import { certificates } from "@gopipes/test-support/certificates";
import { installed } from "@gopipes/test-support/installed";
import { asLines, closed, sender, write } from "@gopipes/test-support/tcp-sender";
import { VirtualClock } from "@gopipes/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { TCPListener, type TCPListenerTLS } from "../src/index.js";
import { listening, numbered } from "./listener.js";

describe.runIf(installed("openssl"))("a listener with TLS", () => {
  const { pair } = certificates();
  const trusting = () => ({ ca: pair("ca").cert });
  const mutual = () => ({ ...pair("server"), ...trusting() });
  const known = () => ({ ...pair("client"), ...trusting() });

  test("takes a last line at a clean end, and asks for no certificate", async () => {
    const at = await listening({ tls: pair("server") });
    void at.read();
    await closed((await at.connect(trusting())).end("a\nb"));
    await at.has(2);
    expect([at.got, at.errors]).toEqual([["a", "b"], []]);
  });

  test("holds senders back within the bound, and close() passes on what the kernel has", async () => {
    const at = await listening({ tls: mutual(), queueBytes: 50_000 });
    const sockets = await Promise.all(numbered(20).map(() => at.connect(known())));
    await at.shows({ connections: 20 });
    await Promise.all(sockets.map((socket) => write(socket, asLines(numbered(200, "x".repeat(500))))));
    for (let turn = 0; turn < 10; turn++) await nextTurn();
    expect(at.listener.stats().bufferedBytes).toBeLessThan(200_000);
    await Promise.all([at.listener.close(), at.read()]);
    expect([at.got.length, at.drops, at.errors]).toEqual([4000, [], []]);
  });

  test.each<[string, () => ConnectionOptions | undefined, RegExp]>([
    ["no certificate", trusting, /showed no certificate, and one is required$/],
    ["a foreign certificate", () => ({ ...pair("foreign"), ...trusting() }), /not one that the authority/],
    ["an expired certificate", () => ({ ...pair("expired"), ...trusting() }), /is not valid now/],
    ["another authority in mind", () => ({ ...known(), ca: pair("foreign-ca").cert }), /our certificate/],
    ["plain text", () => undefined, /does not speak TLS/],
  ])("a sender with %s is told of in one line, and the next is served", async (_, options, cause) => {
    const at = await listening({ tls: mutual() });
    void at.read();
    await at.connect(options()).then(
      (socket) => socket.write("<13>forbidden\n"),
      () => {},
    );
    await at.shows({ handshakesFailed: 1, connections: 0 });
    expect(at.errors).toMatchObject([{ kind: "handshake", address: { host: "127.0.0.1" } }]);
    expect(at.errors[0]!.message).toMatch(/^the TLS handshake failed with 127.0.0.1:\d+: .+$/);
    expect(at.errors[0]!.message).toMatch(cause);
    (await at.connect(known())).end("allowed\n");
    await at.has(1);
    expect(at.got).toEqual(["allowed"]);
  });

  test("a handshake that hangs is given up, and a health check is no failure", async () => {
    const clock = new VirtualClock();
    const at = await listening({ tls: pair("server"), clock, handshakeTimeout: 1000 });
    void at.read();
    await closed((await at.connect()).end());
    const [silent, good] = [await at.connect(), await at.connect(trusting())];
    good.write("a\n");
    await at.has(1);
    await clock.advance(1000);
    await closed(silent);
    expect(at.errors).toMatchObject([{ code: "HANDSHAKE_TIMEOUT" }]);
    expect(at.listener.stats().connections).toBe(1);
  });

  test("with gather, one wake takes all that has gathered, though TLS reads it in small pieces", async () => {
    const clock = new VirtualClock();
    const at = await listening({ tls: pair("server"), clock, gather: 8 });
    void at.read();
    const socket = await at.connect(trusting());
    socket.write("a\n");
    await at.has(1);
    await nextTurn();
    await write(socket, asLines(numbered(50, "x".repeat(1000))));
    await clock.advance(8);
    await at.has(51);
    expect(at.drops).toEqual([]);
  });

  test("close() does not wait for a handshake", async () => {
    const at = await listening({ tls: pair("server") });
    const socket = await at.connect();
    await at.listener.close({ timeout: Infinity });
    await closed(socket);
    expect(at.errors).toEqual([]);
  });

  test("bytes that are not TLS, after the handshake, close that connection and tear its frame", async () => {
    const at = await listening({ tls: pair("server") });
    void at.read();
    const relay = await relayTo(at.port);
    (await sender(relay.port, trusting())).write("whole\ntor");
    await at.has(1);
    relay.inject("plain text, and enough of it");
    await at.shows({ connections: 0, connectionsCut: 1, droppedBy: { error: 1 } });
    expect(at.errors[0]!.message).toMatch(/^closed the connection from 127.0.0.1:\d+: TLS failed \(.+\)$/);
  });

  test.each<[string, () => Partial<TCPListenerTLS>, string]>([
    ["a path", () => ({ cert: "secret.pem" }), "tls.cert must be a certificate, in PEM form"],
    ["DER", () => ({ cert: new X509Certificate(pair("server").cert).raw }), "tls.cert must be"],
    ["no key", () => ({ key: undefined as never }), "tls.key must be a private key with no passphrase"],
    ["a bad key", () => ({ key: "secret" }), "tls.key must be a private key"],
    ["another's key", () => ({ key: pair("client").key }), "must be the key of the first certificate"],
    ["an empty ca", () => ({ ca: "" }), "tls.ca must be certificates"],
    ["a key as ca", () => ({ ca: pair("ca").key }), "tls.ca must be certificates"],
  ])("%s fails the start, and is not shown", async (_, wrong, cause) => {
    const tls = { ...pair("server"), ...wrong() };
    const error = await TCPListener.new({ listen: "127.0.0.1:0", tls }).catch((failure: unknown) => failure);
    expect((error as Error).message).toContain(cause);
    expect(inspect(error)).not.toMatch(/secret|BEGIN/);
  });
});

/** Passes one connection on, and can put bytes of its own into it. */
async function relayTo(port: number) {
  const onward = await sender(port);
  const server = createServer(
    (socket) =>
      void socket
        .on("error", () => {})
        .pipe(onward)
        .pipe(socket),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: (server.address() as AddressInfo).port, inject: (text: string) => onward.write(text) };
}
