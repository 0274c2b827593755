import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const LOOPBACK = "IP:127.0.0.1,IP:::1,DNS:localhost";

const RECIPES = {
  ca: {},
  server: { issuer: "ca", names: LOOPBACK },
  client: { issuer: "ca", names: "DNS:client" },
  /** From `ca`, for another host. */
  misnamed: { issuer: "ca", names: "DNS:elsewhere.invalid" },
  /** From `ca`. It serves as a server's or a client's. */
  expired: { issuer: "ca", names: LOOPBACK, days: -1 },
  "foreign-ca": {},
  /** From `foreign-ca`. It serves as a server's or a client's. */
  foreign: { issuer: "foreign-ca", names: LOOPBACK },
} as const;

export type Certified = keyof typeof RECIPES;

/** Call it at the top of a file or a `describe`. Each certificate is made when first asked for, by openssl. */
export function certificates() {
  let dir: string | undefined;
  afterAll(() => dir && rmSync(dir, { recursive: true }));

  function made(name: Certified) {
    dir ??= mkdtempSync(join(tmpdir(), "gopipes-certificates-"));
    const path = join(dir, name);
    if (existsSync(`${path}.pem`)) return path;
    const { issuer, names, days = 2 }: { issuer?: Certified; names?: string; days?: number } = RECIPES[name];
    const request = "req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes".split(" ");
    request.push("-subj", `/CN=${name}`, "-keyout", `${path}.key`);
    const result = ["-days", String(days), "-out", `${path}.pem`];
    if (issuer === undefined) openssl([...request, "-x509", ...result]);
    else {
      const signing = ["x509", "-req", "-copy_extensions", "copy", "-CA", pem(issuer), "-CAkey", key(issuer)];
      openssl([...signing, ...result], openssl([...request, "-addext", `subjectAltName=${names}`]));
    }
    return path;
  }

  /** The path of the certificate. */
  const pem = (name: Certified): string => `${made(name)}.pem`;
  /** The path of its key. */
  const key = (name: Certified): string => `${made(name)}.key`;
  /** The contents of both, as `node:tls` takes them. */
  const pair = (name: Certified) => ({ cert: readFileSync(pem(name)), key: readFileSync(key(name)) });
  return { pem, key, pair };
}

const openssl = (args: string[], input?: Buffer) =>
  execFileSync("openssl", args, { stdio: "pipe", ...(input && { input }) });
