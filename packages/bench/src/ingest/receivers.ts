// The command line of each receiver. All listen on loopback, get the same kernel buffer, and append the
// same fields to a file.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Place {
  readonly port: number;
  readonly out: string;
  /** An empty folder, for other files. */
  readonly dir: string;
}

export type Receiver = (place: Place) => [command: string, ...args: string[]];

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** What gopipes gets. As root, rsyslog could take more. */
const bufferSize = (): number =>
  Math.min(8 * 2 ** 20, Number(readFileSync("/proc/sys/net/core/rmem_max", "utf8")));

export const gopipes: Receiver = ({ port, out }) => [
  process.execPath,
  pathOf("../../../cli/dist/main.js"),
  "ingest",
  `--listen=127.0.0.1:${port}`,
  `--out=${out}`,
];

export const glossy: Receiver = ({ port, out }) => [
  process.execPath,
  pathOf("glossy.js"),
  String(port),
  out,
  String(bufferSize()),
];

export const rsyslog: Receiver = ({ port, out, dir }) => {
  const config = join(dir, "rsyslog.conf");
  writeFileSync(
    config,
    String.raw`
module(load="imudp" batchSize="128")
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
  constant(value="\",\"message\":\"")   property(name="msg" format="json")
  constant(value="\"}\n")
}
input(type="imudp" address="127.0.0.1" port="${port}" rcvbufSize="${bufferSize()}")
if $inputname == "imudp" then action(type="omfile" file=${JSON.stringify(out)} template="line" ioBufferSize="256k")
`,
  );
  return ["rsyslogd", "-n", "-f", config, "-i", "NONE"];
};
