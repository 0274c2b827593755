import assert from "node:assert";
import { parentPort } from "node:worker_threads";

// The built one, since the tests resolve packages to their TypeScript, which a thread cannot load.
import { SKIP } from "../../../../../dist/core/skip.js";

/** Does what the item says. `wait` waits for a message on the BroadcastChannel that `value` names. */
export default async function obey({ act, value }) {
  if (act === "skip") return SKIP;
  if (act === "function") return () => {};
  if (act === "throw") throw value;
  if (act === "post") parentPort.postMessage({ failure: value });
  if (act === "throw later") setImmediate(() => assert.fail(value));
  if (act === "exit") process.exit(3);
  if (act === "spin") for (;;);
  if (act === "wait") {
    const gate = new BroadcastChannel(value);
    await new Promise((opened) => gate.addEventListener("message", opened));
    gate.close();
  }
  return value;
}
