// What runs on each thread. It is started from a `data:` URL, so it can import only Node's modules and its neighbours.
import { workerData } from "node:worker_threads";
import { convertBatch } from "./convert-batch.js";
import { load } from "./load.js";
import { type Failure, packError, type Reply, type Request, type ThreadData } from "./parcel.js";

const { port, moduleUrl } = workerData as ThreadData;

let loaded: ReturnType<typeof load> | undefined;

async function answer(request: Request): Promise<Reply | Failure> {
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

port.on("message", (request: Request) => void answer(request).then((reply) => port.postMessage(reply)));
