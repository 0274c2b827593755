import { readFileSync, writeFileSync } from "node:fs";
import { installed } from "@gopipes/test-support/installed";
import { hasDevFull, hasSecondLoopback } from "@gopipes/test-support/machine";
import { summaryOf } from "@gopipes/test-support/summary";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { ingest, launch, parseLines, ready, ROOT, tempPath } from "./command.js";
import { linesOf, messagesIn, sendReliably, socketOn, throughKills, throughLossyLink } from "./reliable.js";

const SLOW = { timeout: 60_000 };

/** A socket that sends numbered datagrams once each, and keeps the serial numbers that come back. */
async function numberedClient(port: number, host?: string) {
  const socket = await socketOn(host);
  const acks: number[] = [];
  socket.on("message", (data) => acks.push(Number(data.readBigUInt64LE())));
  return {
    acks,
    acked: (...serials: number[]) => until(() => expect(acks.toSorted((a, b) => a - b)).toEqual(serials)),
    send: (serial: number, text: string) => {
      const data = Buffer.from(`........${text}`);
      data.writeBigUInt64LE(BigInt(serial));
      socket.send(data, port, "127.0.0.1");
    },
  };
}

test("lines through a link that loses, repeats and reorders are each written once", SLOW, async () => {
  await throughLossyLink(1_000);
});

test("a receiver that is killed has written every line that it acked", SLOW, async () => {
  await throughKills(2, 500);
});

describe("ingest --reliable", SLOW, () => {
  test.runIf(installed("strace"))("syncs an event, and a reject, before it acks", async () => {
    const [out, rejects, trace] = [tempPath("events"), tempPath("rejects"), tempPath("trace")];
    const command = [process.execPath, `${ROOT}/packages/cli/dist/main.js`, "ingest", "--listen=127.0.0.1:0"];
    const flags = ["--reliable", "--format=json", "--out", out, "--rejects", rejects];
    const calls = "trace=fdatasync,sendmsg,sendmmsg,sendto";
    // The delay leaves an early ack ample time to show.
    const strace = [
      "-f",
      "--seccomp-bpf",
      "-o",
      trace,
      "-e",
      calls,
      "-e",
      "inject=fdatasync:delay_enter=100000",
    ];
    const service = await ready(launch("strace", [...strace, ...command, ...flags], { detached: true }));
    const { send, acked } = await numberedClient(service.port);
    send(1, "{}");
    await acked(1);
    send(2, "not JSON");
    await acked(1, 2);
    const steps = () => readFileSync(trace, "utf8").match(/fdatasync(?=.*= 0)|send(?=.*AF_INET)/g);
    await until(() => expect(steps()).toEqual(["fdatasync", "send", "fdatasync", "send"]));
    expect(readFileSync(rejects, "utf8")).toContain("not JSON");
  });

  test.runIf(hasDevFull()).each([
    ["--out", "{}"],
    ["--rejects", "not JSON"],
  ])("does not ack what %s cannot hold", async (flag, text) => {
    const service = await ingest(["--reliable", "--format=json", flag, "/dev/full"]);
    const { send, acks } = await numberedClient(service.port);
    send(1, text);
    expect(await service.ended).toMatchObject({ code: 1, stderr: expect.stringContaining("/dev/full") });
    expect(acks).toEqual([]);
  });

  test("acks what --dedupe drops, and a datagram with no event", async () => {
    const service = await ingest(["--reliable", "--dedupe=1m"]);
    const { send, acked } = await numberedClient(service.port);
    ["same", "same", ""].forEach((text, serial) => send(serial, text));
    await acked(0, 1, 2);
    const { stdout } = await service.stop();
    expect(parseLines(stdout).filter(({ message }) => message === "same")).toHaveLength(1);
  });

  test("with --spool, acks what is not yet written, and the next run writes it", async () => {
    const [lines, out] = [linesOf(200), tempPath("events")];
    const flags = ["--reliable", "--spool", tempPath("spool"), "--out", out];
    const first = await ingest([...flags, "--rate=0.01"]);
    expect((await sendReliably(first.port, lines).ended).code).toBe(0);
    await first.stop("SIGKILL");
    expect(messagesIn(out).length).toBeLessThan(lines.length);
    await ingest(flags);
    await until(() => expect([...new Set(messagesIn(out))].sort()).toEqual(lines.sort()));
  });

  test("loses nothing to a full queue", async () => {
    const [lines, out] = [linesOf(100), tempPath("events")];
    const service = await ingest(["--reliable", "--queue=40", "--rate=500", "--out", out]);
    // So that the lines arrive together, however slowly they are sent.
    service.child.kill("SIGSTOP");
    const sender = sendReliably(service.port, lines);
    await sender.said("no ack from");
    service.child.kill("SIGCONT");
    expect((await sender.ended).code).toBe(0);
    expect(summaryOf((await service.stop()).stderr).droppedBy.overflow).toBeGreaterThan(0);
    expect(messagesIn(out).sort()).toEqual(lines.sort());
  });

  test.runIf(hasSecondLoopback())(
    "holds back a host above --sender-rate, serves the others, and writes the rest at a stop",
    async () => {
      const service = await ingest(["--reliable", "--sender-rate=0.001"]);
      const [busy, other] = [
        await numberedClient(service.port),
        await numberedClient(service.port, "127.0.0.2"),
      ];
      for (const serial of [1, 2, 3]) busy.send(serial, `busy ${serial}`);
      await busy.acked(1);
      other.send(1, "other");
      await other.acked(1);
      expect(busy.acks).toEqual([1]);
      const { code, stdout } = await service.stop();
      expect(code).toBe(0);
      expect(parseLines(stdout).map(({ message }) => message)).toEqual([
        "busy 1",
        "other",
        "busy 2",
        "busy 3",
      ]);
      await busy.acked(1, 2, 3);
    },
  );

  test("leaves with its sender what a stop had no time for", async () => {
    const [lines, out] = [linesOf(200), tempPath("events")];
    const first = await ingest(["--reliable", "--rate=5", "--shutdown-timeout=0", "--out", out]);
    const sender = sendReliably(first.port, lines);
    await until(() => expect(messagesIn(out)).not.toEqual([]));
    expect((await first.stop()).code).toBe(1);
    await ingest(["--reliable", "--out", out, "--listen", `127.0.0.1:${first.port}`]);
    expect((await sender.ended).code).toBe(0);
    expect([...new Set(messagesIn(out))].sort()).toEqual(lines.sort());
  });

  test("says how to send to it, and says so when plain datagrams come", async () => {
    const service = await ingest(["--reliable"]);
    await service.said(`| gopipes send --reliable --to 127.0.0.1:${service.port}`);
    await service.send("hi", "<13>Oct 11 22:14:15 host app: hello");
    await service.said("sent no serial number");
    await service.said("plain datagrams came (1)");
  });

  test.each([
    ['{"a":1}\n{"receivedAt":"20', '{"a":1}\n'],
    ["{", ""],
    ['{"a":1}', '{"a":1}\n'],
    ["a note of mine", "a note of mine\n"],
  ])("removes only a torn event from the end of %j", async (before, kept) => {
    const out = tempPath("events");
    writeFileSync(out, before);
    const service = await ingest(["--reliable", "--out", out]);
    const { send, acked } = await numberedClient(service.port);
    send(1, "next");
    await acked(1);
    const { stderr } = await service.stop();
    expect(readFileSync(out, "utf8").replace(/\{"receivedAt".{24,}"next"\}\n$/, "")).toBe(kept);
    expect(stderr.includes("removed an unfinished line")).toBe(!kept.startsWith(before));
  });
});

describe("send --reliable", SLOW, () => {
  async function deaf() {
    const socket = await socketOn();
    return { socket, port: socket.address().port };
  }

  test("with nobody listening, names the lines and exits 1", async () => {
    const gone = await ingest();
    await gone.stop();
    const { code, stderr } = await sendReliably(gone.port, linesOf(3), ["--ack-timeout=200ms"]).ended;
    expect(code).toBe(1);
    expect(stderr.replace(/in \d+ ms/, "in N ms").split("\n")).toEqual([
      `error: gave up on 127.0.0.1:${gone.port}: no ack came in N ms; is "gopipes ingest --reliable" listening there?`,
      "error: not acked, and so perhaps lost: lines 1-3",
      `sent 0 lines to udp://127.0.0.1:${gone.port}, each acked; 3 lines not acked`,
      "",
    ]);
  });

  test("gives up once for a long file, and names each line that had no ack", async () => {
    const { socket, port } = await deaf();
    socket.on("message", (data, from) => {
      if (/^line (1|3) /.test(data.toString("utf8", 8)))
        socket.send(data.subarray(0, 8), from.port, from.address);
    });
    const { code, stderr } = await sendReliably(port, linesOf(5_000), ["--ack-timeout=1s"]).ended;
    expect(code).toBe(1);
    const [, last] = /nothing after line (\d+) was sent/.exec(stderr) ?? [];
    expect(Number(last)).toBeLessThan(1_100);
    expect(stderr).toContain(`perhaps lost: lines 1, 3, 5-${last}\n`);
  });

  test("after a signal, names the lines that had no ack", async () => {
    const { socket, port } = await deaf();
    const sender = sendReliably(port, ["only"], ["--ack-timeout=1h"]);
    await new Promise((heard) => socket.once("message", heard));
    expect(await sender.stop()).toMatchObject({ code: 1, stderr: expect.stringContaining("lost: line 1\n") });
  });

  test("names a line with no room for its serial number, and sends the rest", async () => {
    const out = tempPath("events");
    const service = await ingest(["--reliable", "--out", out]);
    const { code, stderr } = await sendReliably(service.port, ["x".repeat(65_500), "y".repeat(65_499)]).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^line 1: .* 65499 bytes, got 65500\nsent 1 line .*; 1 line not sent\n$/);
    expect(messagesIn(out)).toEqual(["y".repeat(65_499)]);
  });
});
