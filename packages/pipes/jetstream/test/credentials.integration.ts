import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect as printed } from "node:util";
import { certificates, type Certified } from "@gopipes/test-support/certificates";
import { installed } from "@gopipes/test-support/installed";
import { ownServer, storedOn } from "@gopipes/test-support/nats";
import { until } from "@gopipes/test-support/until";
import { collect, run } from "@gopipes/testing";
import { nkeys } from "@nats-io/transport-node";
import { afterAll, describe, expect, test } from "vitest";
import { JetStreamSink, JetStreamSource } from "../src/index.js";
import { listener, textOf } from "./reports.js";

type Env = Record<string, string>;
type Keys = ReturnType<typeof nkeys.createUser>;

const dir = mkdtempSync(join(tmpdir(), "gopipes-keys-"));
afterAll(() => rmSync(dir, { recursive: true }));

function file(name: string, text: string) {
  writeFileSync(join(dir, name), text);
  return join(dir, name);
}

const seedOf = (keys: Keys) => Buffer.from(keys.getSeed()).toString();

async function expectToWork(url: string, env: Env) {
  await run(JetStreamSink.new(url, "a", { env }), ["hello"]);
  await using source = JetStreamSource.new(url, "a", { env });
  expect((await collect(source, 1)).map(textOf)).toEqual(["hello"]);
}

/** Both pipes must fail, with an error that holds no secret at any depth. */
async function expectToFail(url: string, env: Env, cause: RegExp, secret = "secret") {
  for (const Pipe of [JetStreamSink, JetStreamSource]) {
    const error = await Pipe.new(url, "a", { env }).done.catch((failure: unknown) => failure);
    expect((error as Error).message).toMatch(cause);
    expect(printed(error, { depth: null, showHidden: true })).not.toContain(secret);
  }
}

test.each<[Env, string]>([
  [{ NATS_USER: "a", NATS_TOKEN: "secret" }, "NATS_USER and NATS_TOKEN are set"],
  [{ NATS_PASSWORD: "secret" }, "so NATS_USER must be too"],
  [{ NATS_CREDS: join(dir, "secret") }, "NATS_CREDS must be the path of a file that can be read (ENOENT)"],
  [{ NATS_CREDS: file("junk", "secret") }, "NATS_CREDS must name a .creds file"],
  [{ NATS_NKEY: file("junk", "secret") }, "NATS_NKEY must name a file with a user's seed"],
  [{ NATS_CA: file("junk", "secret") }, "NATS_CA must name a file of PEM certificates"],
  [{ NATS_KEY: "secret" }, "NATS_CERT and NATS_KEY must be set together"],
  [{ NATS_CERT: file("junk", "secret"), NATS_KEY: file("junk", "secret") }, "a PEM certificate and its key"],
])("bad settings throw at construction, and are not shown: %#", (env, cause) => {
  const construct = () => JetStreamSink.new("127.0.0.1:1", "a", { env });
  expect(construct).toThrow(cause);
  expect(construct).not.toThrow("secret");
});

test.each(["nats://a:secret@127.0.0.1", "secret@127.0.0.1", "nats://a:secret", "nats://127.0.0.1/secret"])(
  "the URL %s is refused, and not shown",
  (url) => {
    expect(() => JetStreamSource.new(url, "a")).toThrow("JetStreamSource url must");
    expect(() => JetStreamSource.new(url, "a")).not.toThrow("secret");
  },
);

describe.runIf(installed("nats-server"))("signing in", () => {
  const REFUSED = /Authorization Violation.*check NATS_USER/;

  test("with a user and password", async () => {
    const { url } = await ownServer({ config: "authorization { user: app, password: right-secret }" });
    await expectToWork(url, { NATS_USER: "app", NATS_PASSWORD: "right-secret" });
    await expectToFail(url, { NATS_USER: "app", NATS_PASSWORD: "wrong-secret" }, REFUSED);
    await expectToFail(url, {}, REFUSED);
  });

  test("with a token", async () => {
    const { url } = await ownServer({ config: "authorization { token: right-secret }" });
    await expectToWork(url, { NATS_TOKEN: "right-secret" });
    await expectToFail(url, { NATS_TOKEN: "wrong-secret" }, REFUSED);
  });

  test("with a seed file", async () => {
    const [user, other] = [nkeys.createUser(), seedOf(nkeys.createUser())];
    const { url } = await ownServer({
      config: `authorization { users: [{ nkey: ${user.getPublicKey()} }] }`,
    });
    await expectToWork(url, { NATS_NKEY: file("user.nk", `${seedOf(user)}\r\n`) });
    await expectToFail(url, { NATS_NKEY: file("other.nk", other) }, REFUSED, other);
  });

  test("with a .creds file", async () => {
    const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");
    const jwt = (issuer: Keys, subject: Keys, nats: object) => {
      const [iss, sub] = [issuer.getPublicKey(), subject.getPublicKey()];
      const claims = { iat: 1, iss, sub, name: "test", nats: { ...nats, version: 2 } };
      const signed = `${encode({ typ: "JWT", alg: "ed25519-nkey" })}.${encode(claims)}`;
      return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString("base64url")}`;
    };
    const [operator, system, account] = [
      nkeys.createOperator(),
      nkeys.createAccount(),
      nkeys.createAccount(),
    ];
    const unlimited = { subs: -1, data: -1, payload: -1 };
    const limits = { ...unlimited, conn: -1, disk_storage: -1, streams: -1, consumer: -1 };
    const { url } = await ownServer({
      config: `
        operator: "${jwt(operator, operator, { type: "operator" })}"
        system_account: ${system.getPublicKey()}
        resolver: MEMORY
        resolver_preload {
          ${system.getPublicKey()}: "${jwt(operator, system, { type: "account" })}"
          ${account.getPublicKey()}: "${jwt(operator, account, { type: "account", limits })}"
        }`,
    });
    const user = nkeys.createUser();
    const block = (name: string, text: string) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------`;
    const signedBy = (issuer: Keys) => {
      const token = block("NATS USER JWT", jwt(issuer, user, { type: "user", ...unlimited }));
      return { NATS_CREDS: file("user.creds", `${token}\n\n${block("USER NKEY SEED", seedOf(user))}`) };
    };
    await expectToWork(url, signedBy(account));
    await expectToFail(url, signedBy(nkeys.createAccount()), REFUSED, seedOf(user));
  });

  test("once it has worked, a refusal is an outage, and renewed credentials end it", async () => {
    const server = await ownServer({ config: "authorization { token: right-secret }" });
    const [env, { statuses, options }] = [{ NATS_TOKEN: "right-secret" }, listener()];
    const sink = JetStreamSink.new(server.url, "a", { ...options, env });
    await until(() => expect(statuses).toEqual(["ready"]));
    env.NATS_TOKEN = "stale-secret";
    await server.stop();
    await server.start();
    await until(() => expect(statuses.at(-1)).toMatch(REFUSED));
    env.NATS_TOKEN = "right-secret";
    await run(sink, ["one"]);
    expect(await storedOn(server, "a", { token: "right-secret" })).toEqual(["one"]);
  });

  test("a sink needs only the right to publish, and fails without it", async () => {
    const server = await ownServer({
      config: `authorization { users: [
        { user: admin, password: secret }
        { user: writer, password: secret, permissions: { publish: "a", subscribe: "_INBOX.>" } }
      ] }`,
    });
    const as = (user: string) => ({ env: { NATS_USER: user, NATS_PASSWORD: "secret" } });
    await run(JetStreamSink.new(server.url, "a", as("admin")), ["one"]);
    await run(JetStreamSink.new(server.url, "a", as("writer")), ["two"]);
    expect(await storedOn(server, "a", { user: "admin", pass: "secret" })).toEqual(["one", "two"]);
    const forbidden = JetStreamSink.new(server.url, "b", { ...as("writer"), onDrop() {} });
    await expect(run(forbidden, ["three"])).rejects.toThrow('Permissions Violation for Publish to "b"');
    await expect(JetStreamSource.new(server.url, "a", as("writer")).done).rejects.toThrow("Permissions");
  });
});

describe.runIf(installed("nats-server", "openssl"))("TLS", () => {
  const { pem, key } = certificates();
  const serverWith = (name: Certified, more = "") =>
    ownServer({ config: `tls { cert_file: "${pem(name)}", key_file: "${key(name)}", timeout: 20 ${more} }` });

  test("the server's certificate must come from NATS_CA", async () => {
    const { url } = await serverWith("server");
    await expectToWork(url.replace("nats:", "tls:"), { NATS_CA: pem("ca") });
    await expectToFail(url, {}, /TLS failed.*NATS_CA/);
  });

  test("the certificate must be for the host in the URL", async () => {
    await expectToFail(
      (await serverWith("misnamed")).url,
      { NATS_CA: pem("ca") },
      /TLS failed.*127\.0\.0\.1/,
    );
  });

  test("a server can ask for the client's certificate", async () => {
    const { url } = await serverWith("server", `, ca_file: "${pem("ca")}", verify: true`);
    await expectToWork(url, { NATS_CA: pem("ca"), NATS_CERT: pem("client"), NATS_KEY: key("client") });
    await expectToFail(url, { NATS_CA: pem("ca") }, /TLS failed.*NATS_CERT/);
  });

  test("when TLS is asked for, it does not go on without", async () => {
    const { url } = await ownServer();
    await expectToFail(url.replace("nats:", "tls:"), {}, /the server has none/);
    await expectToFail(url, { NATS_CA: pem("ca") }, /the server has none/);
  });
});
