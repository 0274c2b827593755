import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip, gunzipSync, gzipSync } from "node:zlib";
import { GeneratorPipe } from "@gopipes/generator";
import { folder } from "@gopipes/test-support/folder";
import { collect } from "@gopipes/testing";
import { expect, onTestFinished, test } from "vitest";
import {
  copy,
  lines,
  spawnFilter,
  spawnSink,
  spawnSource,
  StreamReadPipe,
  StreamWritePipe,
  SubprocessError,
} from "../src/index.js";
import { cut } from "./cuts.js";
import { closed, drained, Recorder } from "./ends.js";

const node = (script: string) => [process.execPath, ["-e", script]] as const;

function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("gzip, as a filter, gives what zlib can read", async () => {
  const all = Buffer.alloc(3_000_000, "Hello, World!");
  const packed = await pipeline(Readable.from(cut(all, [1, 70_000, 333])), spawnFilter("gzip"), buffer);
  expect(gunzipSync(packed).equals(all)).toBe(true);
  expect((await pipeline([packed], spawnFilter("gzip", ["-d"]), buffer)).equals(all)).toBe(true);
});

test("sort sits between two chains", async () => {
  const sort = spawnFilter("sort");
  await StreamWritePipe.newWithPipeline(GeneratorPipe.from(["pear", "apple", "fig"]), sort, lines()).done;
  expect(await collect(StreamReadPipe.new(sort, lines()))).toEqual(["apple", "fig", "pear"]);
});

test("a sink finishes once the child has done its work", async () => {
  const cwd = folder();
  await pipeline(["b\na\n"], spawnSink("sort", ["-o", "sorted"], { cwd }));
  expect(readFileSync(join(cwd, "sorted"), "utf8")).toBe("a\nb\n");
});

test("arguments reach the child as they are", async () => {
  expect(await text(spawnSource("printf", ["%s|", "$HOME; *", "`id`"]))).toBe("$HOME; *|`id`|");
  expect(() => spawnSource("sort", "-r" as never)).toThrow("spawnSource args must be an array of strings");
});

test.each([spawnFilter, spawnSink])(
  "8 MiB to a child that exits 7 gives one error, with the end of its stderr",
  async (spawn) => {
    const child = spawn(
      ...node(`require("fs").writeSync(2, "x".repeat(9000) + "no such table"); process.exit(7)`),
    );
    const errors: unknown[] = [];
    child.on("error", (error) => errors.push(error));
    await expect(pipeline([Buffer.alloc(8 * 2 ** 20)], child)).rejects.toThrow(
      /exited with code 7: x+no such table$/,
    );
    await closed(child);
    expect(errors).toMatchObject([{ exitCode: 7, stderr: expect.stringMatching(/^.{2048}$/) }]);
  },
);

test("a sink that fails after reading all its input fails the write", async () => {
  await expect(pipeline(["not gzip"], spawnSink("gzip", ["-d"]))).rejects.toThrow("not in gzip format");
});

test("a child that exits 0 with input unread is an error, behind its output", async () => {
  const head = spawnFilter("head", ["-c", "2"]);
  head.end(Buffer.alloc(8 * 2 ** 20, "a"));
  expect(await drained(head)).toMatchObject([
    "aa",
    { message: expect.stringContaining("before it had read all") },
  ]);
});

test("a child's failure comes behind its output, however late that is read", async () => {
  const child = spawnSource(...node(`console.log("a"); process.exitCode = 3`));
  await once(child, "readable");
  await once(child, "readable");
  expect(await drained(child)).toEqual(["a\n", expect.any(SubprocessError)]);
});

test("a missing command is an error that names it", async () => {
  await expect(pipeline(["a"], spawnFilter("gopipes-missing"), text)).rejects.toThrow(
    "gopipes-missing ENOENT",
  );
  await expect(pipeline([], spawnSink("gopipes-missing"))).rejects.toThrow("gopipes-missing ENOENT");
});

test.each([
  ["an idle child", ""],
  ["a child that ignores SIGTERM", `process.on("SIGTERM", () => {});`],
])("aborting leaves no process of %s", async (_, setUp) => {
  const source = StreamReadPipe.new(
    spawnSource(...node(`${setUp} console.log(process.pid); setTimeout(() => {}, 20000)`)),
    lines(),
  );
  const pid = Number(await source.outChan.receive());
  expect(isRunning(pid)).toBe(true);
  await source.abort();
  expect(isRunning(pid)).toBe(false);
});

test("a signal ends the child", async () => {
  const controller = new AbortController();
  const child = spawnFilter(...node("console.log(process.pid); setTimeout(() => {}, 20000)"), {
    signal: controller.signal,
  });
  const pid = Number(await once(child, "data"));
  controller.abort();
  expect(await once(child, "error")).toMatchObject([{ name: "AbortError" }]);
  expect(isRunning(pid)).toBe(false);
});

test("a socket is a filter, to a server that answers only after the half-close", async () => {
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    let request = "";
    socket
      .on("data", (chunk) => (request += String(chunk)))
      .on("end", () => socket.end(request.toUpperCase()));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const open = () =>
    connect({ host: "127.0.0.1", port: (server.address() as AddressInfo).port, allowHalfOpen: true });

  expect(await pipeline(["a", "b"], open(), text)).toBe("AB");

  const copied = open();
  await copy(Readable.from("cd"), copied);
  expect(await text(copied)).toBe("CD");

  const socket = open();
  await StreamWritePipe.newWithPipeline(GeneratorPipe.from(["e", "f"]), socket, lines()).done;
  expect(await collect(StreamReadPipe.new(socket, lines()))).toEqual(["E", "F"]);
});

test("a transform serves as a reader of what it makes, or as a writer of what it takes", async () => {
  expect(String(gunzipSync(await buffer(Readable.from("abc").compose(createGzip()))))).toBe("abc");
  const [writer, destination] = [createGunzip(), new Recorder()];
  writer.end(gzipSync("abc"));
  await pipeline(writer, destination);
  expect(destination.texts).toEqual(["abc"]);
});
