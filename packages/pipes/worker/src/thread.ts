// What runs on each thread. It is started from a `data:` URL, so it can import only Node's modules and its neighbours.
import { parentPort } from "node:worker_threads";
import { convertBatch } from "./convert-batch.js";
import { load } from "./load.js";
import { type Failure, packError, type Reply, type Request, type ThreadData } from "./parcel.js";

// A `data:` URL leaves it unset, and a module that asks whether it is the main program needs a file there.
process.argv[1] ??= process.execPath;

let loaded: ReturnType<typeof load> | undefined;

async function answer(moduleUrl: string, request: Request): Promise<Reply | Failure> {
  try {
    return await convertBatch(await (loaded ??= load(moduleUrl)), request);
  } catch (error) {
    return { failure: packError(error) };
  } finally {
    await flushOutput();
  }
}

/** The thread may be ended right after its reply, and what the function has printed must not end with it. */
async function flushOutput(): Promise<void> {
  for (const output of [process.stdout, process.stderr]) {
    if (output.writableLength > 0) await new Promise((flushed) => output.write("", flushed));
  }
}

parentPort?.once("message", ({ port, moduleUrl }: ThreadData) => {
  port.on(
    "message",
    (request: Request) => void answer(moduleUrl, request).then((reply) => port.postMessage(reply)),
  );
});
