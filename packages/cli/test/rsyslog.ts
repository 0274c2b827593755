// Runs the real rsyslogd, as a sender or a receiver.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { until } from "@gopipes/test-support/until";
import { expect } from "vitest";
import { launch, tempPath } from "./command.js";

interface Setup {
  /** Paths of PEM files, for an input or an action with the stream driver "gtls". */
  tls?: { ca: string; cert?: string; key?: string };
  env?: Record<string, string>;
}

/** It calls itself "relay". What `log` gives it goes to the default ruleset. Its TCP ports may open a little later. */
export async function rsyslog(rules: string, { tls, env }: Setup = {}) {
  const [config, socket] = [tempPath("rsyslog.conf"), tempPath("log")];
  const files = Object.entries({ CA: tls?.ca, Cert: tls?.cert, Key: tls?.key })
    .filter(([, path]) => path)
    .map(([name, path]) => `defaultNetstreamDriver${name}File="${path}"`);
  writeFileSync(
    config,
    `global(localHostname="relay" processInternalMessages="on" net.enableDNS="off" ${files.join(" ")})
     module(load="imuxsock" SysSock.Use="off")
     input(type="imuxsock" Socket="${socket}")
     ${rules}`,
  );
  const daemon = launch("rsyslogd", ["-n", "-f", config, "-iNONE"], { env: { ...process.env, ...env } });
  await until(() => expect(existsSync(socket)).toBe(true));
  /** Takes the arguments of `logger`. */
  const log = (...args: string[]) => void execFileSync("logger", ["-u", socket, ...args]);
  return { ...daemon, log };
}
