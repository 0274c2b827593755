import { BufferPipe } from "@gopipes/buffer";
import { monitor, type Monitored, type MonitorOptions } from "@gopipes/monitor";
import { NullConsumePipe } from "@gopipes/null-consume";
import { VirtualClock } from "@gopipes/testing";
import { ThrottlePipe } from "@gopipes/throttle";
import { onTestFinished } from "vitest";

type Last = Monitored & { abort(): Promise<unknown> };

/** Monitors a chain on a free port and a virtual clock, until the test ends. */
export const watch = (...lasts: Last[]) => watchWith({}, ...lasts);

export async function watchWith(options: MonitorOptions, ...lasts: Last[]) {
  const clock = new VirtualClock();
  const server = await monitor(lasts, { listen: 0, clock, ...options });
  onTestFinished(async () => {
    await server.close();
    await Promise.all(lasts.map((last) => last.abort()));
  });
  async function get(path: string, init?: RequestInit) {
    const response = await fetch(server.url + path, init);
    return { status: response.status, headers: response.headers, text: await response.text() };
  }
  const scrape = async () => (await get("/metrics")).text.split("\n");
  return { server, clock, get, scrape };
}

/** A queue of 5 that overflows, and a gate that stalls when its tokens run out. */
export function gatedChain({ tokens = 0, name = "gate" } = {}) {
  const queue = BufferPipe.new<string>(5, { name: "queue", overflow: "drop-newest", onDrop() {} });
  const gate = ThrottlePipe.newWithPipeline(queue, { name, tokens });
  const sink = NullConsumePipe.newWithPipeline(gate, { name: "write" });
  async function send(count: number) {
    for (let sent = 0; sent < count; sent++) await queue.inChan.send("secret payload");
  }
  return { queue, gate, sink, send };
}
