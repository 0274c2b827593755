// Transfers between the built `send --reliable` and `ingest --reliable`. Tests run them small, and soaks large.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { summaryOf } from "@gopipes/test-support/summary";
import { LossyLink } from "@gopipes/testing";
import { expect, onTestFinished, vi } from "vitest";
import { gopipes, ingest, messagesOf, parseLines, tempPath } from "./command.js";

/** ReliableSender's default, which its README gives as the bound on repeats for each restart. */
export const WINDOW = 1024;

export const linesOf = (count: number) =>
  Array.from({ length: count }, (_, index) => `line ${index} ${"x".repeat(index % 150)}.`);

export function fileOf(lines: readonly string[]) {
  const path = tempPath("lines.txt");
  writeFileSync(path, lines.map((line) => `${line}\n`).join(""));
  return path;
}

export const sendReliably = (port: number, lines: readonly string[], args: string[] = []) =>
  gopipes(["send", "--reliable", "--to", `127.0.0.1:${port}`, ...args, fileOf(lines)]);

/** Throws unless every line is whole. */
export function messagesIn(path: string): string[] {
  const text = readFileSync(path, "utf8");
  expect(text.at(-1) ?? "\n").toBe("\n");
  return messagesOf(text);
}

export async function socketOn(host = "127.0.0.1") {
  const socket = createSocket({ type: "udp4", recvBufferSize: 4 * 2 ** 20 });
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, host), "listening");
  return socket;
}

export async function throughLossyLink(count: number) {
  const [lines, out] = [linesOf(count), tempPath("events.jsonl")];
  const service = await ingest(["--reliable", "--out", out]);
  const faults = { seed: 7, loss: 0.3, repeat: 0.1, reorder: 0.1 };
  await using link = await LossyLink.new({ host: "127.0.0.1", port: service.port }, faults);
  const sent = await sendReliably(link.address.port, lines).ended;
  expect(sent).toMatchObject({ code: 0, stderr: expect.stringContaining(`sent ${count} lines`) });
  const { code, stderr } = await service.stop();

  expect(code).toBe(0);
  expect(messagesIn(out).sort()).toEqual(lines.sort());
  expect(summaryOf(stderr).droppedBy.duplicate).toBeGreaterThan(0);
  for (const way of [link.stats().toServer, link.stats().toClients]) {
    expect(way.lost / way.received).toBeCloseTo(0.3, 1);
    expect(Math.min(way.repeated, way.reordered)).toBeGreaterThan(0);
  }
  return link.stats();
}

/** A relay that notes which lines the receiver has acked. */
async function wiretap(port: number) {
  const [front, back] = [await socketOn(), await socketOn()];
  const lines = new Map<bigint, string>();
  const acked = new Set<string>();
  let senderPort = 0;
  front.on("message", (data, from) => {
    senderPort = from.port;
    lines.set(data.readBigUInt64LE(), data.toString("utf8", 8));
    back.send(data, port, "127.0.0.1");
  });
  back.on("message", (data) => {
    acked.add(lines.get(data.readBigUInt64LE())!);
    front.send(data, senderPort, "127.0.0.1");
  });
  return { port: front.address().port, acked };
}

/** Kills each run of the receiver once it has written `perRun` lines or so. Gives the number of repeats. */
export async function throughKills(kills: number, perRun: number) {
  const out = tempPath("events.jsonl");
  let service = await ingest(["--reliable", "--out", out]);
  const { port } = service;
  const tap = await wiretap(port);
  const sender = gopipes(["send", "--reliable", "--to", `127.0.0.1:${tap.port}`]);
  // Each run is given more than it gets to write, and the input stays open, so no kill comes after the end.
  const portion = 2 * perRun;
  const lines = linesOf((kills + 1) * portion);
  const feed = (run: number) => `${lines.slice(run * portion, (run + 1) * portion).join("\n")}\n`;

  for (let run = 0; run < kills; run++) {
    const goal = statSync(out).size + perRun * 170;
    sender.child.stdin!.write(feed(run));
    await vi.waitFor(() => expect(statSync(out).size).toBeGreaterThan(goal), {
      timeout: 30_000,
      interval: 1,
    });
    await service.stop("SIGKILL");
    const stored = new Set(parseLines(readFileSync(out, "utf8")).map(({ message }) => message));
    expect([...tap.acked].filter((line) => !stored.has(line))).toEqual([]);
    service = await ingest(["--reliable", "--out", out, "--listen", `127.0.0.1:${port}`]);
  }
  sender.child.stdin!.end(feed(kills));
  expect((await sender.ended).code).toBe(0);
  expect((await service.stop()).code).toBe(0);

  const messages = messagesIn(out);
  expect(tap.acked.size).toBe(lines.length);
  expect([...new Set(messages)].sort()).toEqual(lines.sort());
  const repeats = messages.length - lines.length;
  expect(repeats).toBeLessThanOrEqual(kills * WINDOW);
  return { lines: lines.length, repeats };
}
