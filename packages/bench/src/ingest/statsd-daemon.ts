// The npm `statsd` daemon, set up to do what `--aggregate` does and no more.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bufferSize, type Receiver } from "./receivers.js";

/** Its own server, with the kernel buffer that gopipes gets. With the default one, it would lose more at each flush. */
const server = (): string => `
exports.start = ({ port, address }, onPacket) =>
  require("node:dgram").createSocket({ type: "udp4", recvBufferSize: ${bufferSize()} }, onPacket).bind(port, address);
`;

/** A line for each series, with our figures. Its Graphite backend would write nearly thirty for a timer. */
const BACKEND = String.raw`
exports.init = (started, { out }, events) =>
  events.on("flush", (timestamp, { counters, gauges, sets, timer_data: timers }) => {
    let text = "";
    const write = (event) => (text += JSON.stringify(event) + "\n");
    for (const name in counters) write({ timestamp, name, type: "counter", value: counters[name] });
    for (const name in gauges) write({ timestamp, name, type: "gauge", value: gauges[name] });
    for (const name in sets) write({ timestamp, name, type: "set", value: sets[name].size() });
    for (const name in timers) {
      const { count, sum, lower: min, upper: max, upper_50: p50, upper_90: p90, upper_95: p95, upper_99: p99 } = timers[name];
      write({ timestamp, name, type: "timer", count, sum, min, max, p50, p90, p95, p99 });
    }
    require("node:fs").appendFileSync(out, text);
  });
`;

export const statsdDaemon =
  (flushInterval: number): Receiver =>
  ({ port, out, dir }) => {
    const file = (name: string, text: string): string => {
      writeFileSync(join(dir, name), text);
      return join(dir, name);
    };
    const config = {
      address: "127.0.0.1",
      port,
      mgmt_address: "127.0.0.1",
      // The number 0 would mean its default port.
      mgmt_port: "0",
      server: file("server.cjs", server()),
      backends: [file("backend.cjs", BACKEND)],
      out,
      flushInterval,
      percentThreshold: [50, 90, 95, 99],
      deleteIdleStats: true,
    };
    const main = createRequire(import.meta.url).resolve("statsd/stats.js");
    return [process.execPath, main, file("config.js", JSON.stringify(config))];
  };
