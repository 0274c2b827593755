// The command line of each receiver. All listen on loopback, get the same kernel buffer for UDP, and append the
// same fields to a file.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CHECKOUT } from "../suite.js";
import type { Protocol } from "./sendmmsg.js";

export interface Place {
  readonly protocol: Protocol;
  readonly port: number;
  readonly out: string;
  /** An empty folder, for other files. */
  readonly dir: string;
}

export type Receiver = (place: Place) => [command: string, ...args: string[]];

const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));

/** What gopipes gets. As root, rsyslog could take more. */
export const bufferSize = (): number =>
  Math.min(8 * 2 ** 20, Number(readFileSync("/proc/sys/net/core/rmem_max", "utf8")));

/** The command with these flags: this checkout's, or that of `--beside`. */
export const gopipes =
  (...flags: string[]): Receiver =>
  ({ protocol, port, out }) => [
    process.execPath,
    join(process.env[CHECKOUT] ?? ROOT, "packages/cli/dist/main.js"),
    "ingest",
    "--format=auto",
    protocol === "tcp" ? `--from=tcp://127.0.0.1:${port}` : `--listen=127.0.0.1:${port}`,
    `--out=${out}`,
    ...flags,
  ];

/** It looks up no names, and is spared the parsing of structured data, which it writes as text. */
export const rsyslog: Receiver = ({ protocol, port, out, dir }) => {
  const [module, input] =
    protocol === "tcp"
      ? ['load="imtcp"', 'type="imtcp"']
      : ['load="imudp" batchSize="128"', `type="imudp" rcvbufSize="${bufferSize()}"`];
  const config = join(dir, "rsyslog.conf");
  writeFileSync(
    config,
    String.raw`
global(net.enableDNS="off" parser.escapeControlCharactersOnReceive="off" parser.permitSlashInProgramName="on")
module(${module})
template(name="line" type="list") {
  constant(value="{\"receivedAt\":\"") property(name="timegenerated" dateFormat="rfc3339")
  constant(value="\",\"source\":\"")   property(name="fromhost-ip")
  constant(value="\",\"format\":\"syslog\",\"facility\":\"") property(name="syslogfacility-text")
  constant(value="\",\"severity\":\"")  property(name="syslogseverity-text")
  constant(value="\",\"timestamp\":\"") property(name="timereported" dateFormat="rfc3339")
  constant(value="\",\"hostname\":\"")  property(name="hostname" format="json")
  constant(value="\",\"app\":\"")       property(name="app-name" format="json")
  constant(value="\",\"procId\":\"")    property(name="procid" format="json")
  constant(value="\",\"msgId\":\"")     property(name="msgid" format="json")
  constant(value="\",\"structuredData\":\"") property(name="structured-data" format="json")
  constant(value="\",\"message\":\"")   property(name="msg" format="json")
  constant(value="\"}\n")
}
input(${input} address="127.0.0.1" port="${port}" ruleset="events")
ruleset(name="events") {
  action(type="omfile" file=${JSON.stringify(out)} template="line" ioBufferSize="256k")
}
`,
  );
  return ["rsyslogd", "-n", "-f", config, "-i", "NONE"];
};
