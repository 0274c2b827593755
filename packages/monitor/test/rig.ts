import { BufferPipe } from "@gopipes/buffer";
import { type Item, type Pipeline, SinkPipe } from "@gopipes/core";
import { type BranchOptions, BroadcastPipe, MergePipe } from "@gopipes/fan";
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

/** A sink with room for `room` items, whose peer comes and goes. */
class Peer extends SinkPipe<number> {
  protected static readonly pipeName = "Peer";
  readonly #items: Item<number, never>[] = [];
  #room = 1;
  #isAway = false;

  static after(prev: Pipeline<number>, name: string) {
    return new Peer({ name, onDrop() {} }).follow(prev);
  }

  leave(room = 1) {
    this.act(() => ([this.#isAway, this.#room] = [true, room]));
  }

  comeBack() {
    this.act(() => (this.#isAway = false));
  }

  protected override hasRoom() {
    return this.#items.length < this.#room;
  }

  protected onItem(item: Item<number, never>) {
    this.#items.push(item);
    this.step();
  }

  protected override step() {
    const item = this.#isAway ? undefined : this.#items.shift();
    item?.finish();
    return item !== undefined;
  }

  protected override waitingOn() {
    return this.#isAway ? "a connection" : undefined;
  }
}

export const named = (name: string) => ({ name, onDrop() {} });

/** Two listeners that merge, and an output for each of `outputs`, by name. */
export async function service(outputs: Record<string, BranchOptions<number>>) {
  const listeners = ["udp", "tcp"].map((name) => BufferPipe.new<number>(1000, named(name)));
  const copies = BroadcastPipe.newWithPipeline(
    MergePipe.newWithPipeline(listeners, named("merge")),
    named("copies"),
  );
  const peers = Object.entries(outputs).map(([name, options]) =>
    Peer.after(copies.branch({ size: 5, ...named(`queue for ${name}`), ...options }), name),
  );
  const rig = await watch(...peers);
  /** Ten items a second. */
  async function flow(seconds: number) {
    for (let second = 0; second < seconds; second++) {
      for (let n = 0; n < 10; n++) await listeners[n % 2]!.inChan.send(n);
      await rig.clock.advance(1000);
    }
  }
  return { ...rig, peers, flow };
}
