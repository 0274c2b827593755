import type { Server, TLSSocket } from "node:tls";
import { GeneratorPipe } from "@gopipes/generator";
import { certificates, type Certified } from "@gopipes/test-support/certificates";
import { installed } from "@gopipes/test-support/installed";
import { until } from "@gopipes/test-support/until";
import { recordWarnings } from "@gopipes/test-support/warnings";
import { describe, expect, test } from "vitest";
import { TCPClient, type TCPClientTLS } from "../src/index.js";
import { numbered, peer, watch } from "./client-peer.js";

describe.runIf(installed("openssl"))("TLS", () => {
  const { pair } = certificates();
  const ca = () => pair("ca").cert;
  const demanding = () => ({ ...pair("server"), ca: ca(), requestCert: true });

  /** The one thing that is said in four tries, none of which may cost an item. */
  async function complaint(address: string, tls: boolean | TCPClientTLS) {
    const { options, said, retry } = watch();
    const client = TCPClient.newWithPipeline(GeneratorPipe.from(numbered(5, 20)), address, {
      ...options,
      tls,
    });
    for (let tries = 0; tries < 4; tries++) await retry();
    expect(client.stats()).toMatchObject({ held: 5, processed: 0, dropped: 0 });
    expect(said).toHaveLength(1);
    return said[0];
  }

  test("a server that wants our certificate gets it, and every item", async () => {
    const [server, heard] = [await peer({ tls: demanding() }), recordWarnings()];
    const tls = { ca: ca(), ...pair("client") };
    await TCPClient.newWithPipeline(GeneratorPipe.from(numbered(5000)), server.address, { tls }).done;
    expect(server.lines()).toEqual(numbered(5000));
    expect(heard).toEqual([]);
  });

  test.each([
    ["localhost", undefined, "server", "localhost"],
    ["127.0.0.1", "elsewhere.invalid", "misnamed", "elsewhere.invalid"],
    ["127.0.0.1", undefined, "server", false],
  ] as const)(
    "to %s with the servername %s, the name is checked and sent",
    async (host, servername, its, sni) => {
      const names: unknown[] = [];
      const server = await peer({
        tls: pair(its),
        serve: (each) => names.push((each as TLSSocket).servername),
      });
      const address = server.address.replace("127.0.0.1", host);
      await TCPClient.newWithPipeline(GeneratorPipe.from(["one"]), address, { tls: { ca: ca(), servername } })
        .done;
      expect([names, server.lines()]).toEqual([[sni], ["one"]]);
    },
  );

  test.each<[Certified, RegExp]>([
    ["foreign", /^the server's certificate is not trusted \(.+\); .* the option "ca"$/],
    ["misnamed", /^the server's certificate is for another name \(.+\); .* the option "servername"$/],
    ["expired", /^the server's certificate is not valid now \(certificate has expired\); renew it/],
  ])("a server's certificate that is %s gives one line, and it is sent nothing", async (name, line) => {
    const server = await peer({ tls: pair(name) });
    expect(await complaint(server.address, { ca: ca() })).toMatch(line);
    expect(server.texts.join("")).toBe("");
  });

  test("with no ca, a private authority is not trusted", async () => {
    expect(await complaint((await peer({ tls: pair("server") })).address, true)).toContain("is not trusted");
  });

  describe.each(["TLSv1.2", "TLSv1.3"] as const)("under %s", (maxVersion) => {
    test.each([undefined, "foreign", "expired"] as const)(
      "a refusal of the client's certificate (%s) gives one line, and costs nothing",
      async (name) => {
        const server = await peer({ tls: { ...demanding(), maxVersion } });
        const line = await complaint(server.address, { ca: ca(), ...(name && pair(name)) });
        expect(line).toContain('check the options "cert" and "key"');
      },
    );
  });

  test("a certificate that is mended while the client waits gets it going", async () => {
    const [server, { options, said, run }] = [await peer({ tls: pair("expired") }), watch()];
    TCPClient.newWithPipeline(GeneratorPipe.from(["one"]), server.address, { ...options, tls: { ca: ca() } });
    await until(() => expect(said).toHaveLength(1));
    (server.server as Server).setSecureContext(pair("server"));
    await run(() => expect([said[1], server.lines()]).toEqual(["ready", ["one"]]));
  });

  test("plain text to a port for TLS costs nothing", async () => {
    expect(await complaint((await peer({ tls: pair("server") })).address, false)).toContain("want TLS");
  });

  test("a plain port that answers is named as such", async () => {
    const server = await peer({ serve: (socket) => socket.write("hello, who is there?\n") });
    expect(await complaint(server.address, true)).toMatch(
      /^TLS failed \(.*\); check that the port is for TLS$/,
    );
  });

  test("a handshake that gets no answer is given up", async () => {
    const [server, { options, clock, said }] = [await peer(), watch()];
    TCPClient.new(server.address, { ...options, tls: true, connectTimeout: 3000 });
    await until(() => expect(server.texts[0]).toBeTruthy());
    await clock.advance(3000);
    await until(() => expect(said).toEqual([expect.stringContaining("does not answer the TLS handshake")]));
    await until(() => expect(server.sockets[0]!.destroyed).toBe(true));
  });

  test("a bad certificate or key throws at once, and shows neither", () => {
    const { cert, key } = pair("client");
    const cases: [TCPClientTLS, string][] = [
      [{ ca: "" }, "tls.ca must be certificates, in PEM form"],
      [{ ca: key }, "tls.ca must be certificates, in PEM form"],
      [{ cert }, "tls.cert and tls.key must be given together"],
      [{ cert: key, key: cert }, "tls.cert must be a certificate, in PEM form"],
      [{ cert, key: pair("server").key }, "tls.key must be the key of the first certificate"],
      [{ cert, key: "" }, "tls.key must be a private key"],
      [{ servername: "" }, "tls.servername must be"],
      [key as never, "tls must be true, false or an object"],
    ];
    for (const [tls, message] of cases) {
      expect(() => TCPClient.new("127.0.0.1:1", { tls })).toThrow(message);
      expect(() => TCPClient.new("127.0.0.1:1", { tls })).not.toThrow("BEGIN");
    }
  });
});
