import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, test, vi } from "vitest";
import { syslog } from "../src/corpus/syslog.js";

test.runIf(process.platform === "linux").each(["one by one", "in runs"])(
  "datagrams that are sent %s arrive whole, from each socket in turn",
  async (way) => {
    const { Sender, SOCKETS } = await import("../src/ingest/sender.js");
    const { inRuns, oneByOne } = await import("../src/ingest/traffic.js");
    const corpus = syslog(120);
    const traffic = way === "in runs" ? inRuns(corpus) : oneByOne(corpus, 100_000);
    await using socket = createSocket({ type: "udp4", recvBufferSize: 2 ** 20 }).bind(0, "127.0.0.1");
    await once(socket, "listening");
    const arrived: { text: string; from: string }[] = [];
    socket.on("message", (data, { address, port }) =>
      arrived.push({ text: String(data), from: `${address}:${port}` }),
    );

    using sender = new Sender(socket.address().port, traffic);
    let sent = 0;
    // At so low a rate, only the first burst of each is due.
    while (sent < 120) sent += (await sender.send(1000, 0.0005)).datagrams;
    await vi.waitFor(() => expect(arrived).toHaveLength(120));

    expect(traffic.bursts.length).toBeLessThan(120);
    expect(arrived.map(({ text }) => text).sort()).toEqual(
      corpus.datagrams.map(({ bytes }) => String(bytes)).sort(),
    );
    expect(new Set(arrived.map(({ from }) => from)).size).toBe(SOCKETS);
    expect(new Set(arrived.map(({ from }) => from.split(":")[0])).size).toBe(16);
  },
);
