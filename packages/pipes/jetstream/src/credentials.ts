// No error here shows a variable's value or a file's content: a secret is easily put where its path belongs.
import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import {
  type Authenticator,
  credsAuthenticator,
  nkeyAuthenticator,
  tokenAuthenticator,
  usernamePasswordAuthenticator,
} from "@nats-io/transport-node";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Credentials {
  readonly authenticator: Authenticator[];
  /** If it is there, the connection must be encrypted. */
  readonly tls: { ca?: string; cert?: string; key?: string } | undefined;
}

const WAYS_TO_SIGN_IN = ["NATS_USER", "NATS_TOKEN", "NATS_CREDS", "NATS_NKEY"];
const SEED = /^SU[A-Z2-7]{56}$/m;

export const HOW_TO_SIGN_IN = "check NATS_USER and NATS_PASSWORD, NATS_TOKEN, NATS_CREDS or NATS_NKEY";

export function readCredentials(env: Environment): Credentials {
  const authenticator = readAuthenticator(env);
  return { authenticator: authenticator ? [authenticator] : [], tls: readTls(env) };
}

function readAuthenticator(env: Environment): Authenticator | undefined {
  const ways = WAYS_TO_SIGN_IN.filter((name) => env[name]);
  if (ways.length > 1) throw new Error(`${ways.join(" and ")} are set; keep only one of them`);
  if (env.NATS_USER) return usernamePasswordAuthenticator(env.NATS_USER, env.NATS_PASSWORD);
  if (env.NATS_PASSWORD) throw new Error("NATS_PASSWORD is set, so NATS_USER must be too");
  if (env.NATS_TOKEN) return tokenAuthenticator(env.NATS_TOKEN);
  if (env.NATS_CREDS) {
    const creds = Buffer.from(`${readText(env, "NATS_CREDS")}\n`);
    return tried(credsAuthenticator(creds), "NATS_CREDS must name a .creds file, with a user's JWT and seed");
  }
  if (!env.NATS_NKEY) return undefined;
  const seed = Buffer.from(SEED.exec(readText(env, "NATS_NKEY"))?.[0] ?? "");
  return tried(
    nkeyAuthenticator(seed),
    "NATS_NKEY must name a file with a user's seed, which starts with SU",
  );
}

function tried(authenticator: Authenticator, complaint: string): Authenticator {
  orComplain(() => authenticator(), complaint);
  return authenticator;
}

function readTls(env: Environment): Credentials["tls"] {
  if (!env.NATS_CERT !== !env.NATS_KEY) throw new Error("NATS_CERT and NATS_KEY must be set together");
  if (!env.NATS_CA && !env.NATS_CERT) return undefined;
  const trust = env.NATS_CA ? { ca: readText(env, "NATS_CA") } : undefined;
  if (trust && !trust.ca.includes("CERTIFICATE-----"))
    throw new Error("NATS_CA must name a file of PEM certificates");
  if (!env.NATS_CERT) return trust;
  const own = { cert: readText(env, "NATS_CERT"), key: readText(env, "NATS_KEY") };
  orComplain(
    () => createSecureContext(own),
    "NATS_CERT and NATS_KEY must name a PEM certificate and its key, with no passphrase",
  );
  return { ...trust, ...own };
}

function orComplain(attempt: () => unknown, complaint: string): void {
  try {
    attempt();
  } catch {
    throw new Error(complaint);
  }
}

function readText(env: Environment, name: string): string {
  let code: string | undefined;
  try {
    return readFileSync(env[name] ?? "", "utf8").replaceAll("\r\n", "\n");
  } catch (error) {
    code = (error as NodeJS.ErrnoException).code;
  }
  throw new Error(`${name} must be the path of a file that can be read (${code})`);
}
