// Adds to the portable program what needs an operating system: a socket, a file and a thread.
import { readFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { FileAppendPipe, Stream, UDPPipe, WorkerPipe } from "gopipes";
import { same } from "./expect.js";
import "./portable.js";

const server = await UDPPipe.new({ listen: "127.0.0.1:0" });
const client = await UDPPipe.new({ connect: server.address });
await client.inChan.send({ data: new TextEncoder().encode("a datagram") });
await server.inChan.send(await server.outChan.receive());

const file = FileAppendPipe.new("smoke.log", { sync: true });
await file.inChan.send(await client.outChan.receive());
await Promise.all([file.close(), client.close(), server.close()]);
same("an echo, written to a file", await readFile("smoke.log", "utf8"), "a datagram\n");

await writeFile("square.mjs", "export default (n) => n * n;");
const squares = Stream.from([2, 3]).through<number>((prev) =>
  WorkerPipe.newWithPipeline(prev, resolve("square.mjs"), { threads: 2 }),
);
same("squares from two threads", await squares.toArray(), [4, 9]);

console.log("smoke: ok");
