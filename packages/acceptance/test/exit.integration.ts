import { expect, test } from "vitest";
import { root } from "../../../.scripts/workspace.mjs";
import { succeed } from "./processes.js";

test("a process exits once data has won against an hour's timeout", async () => {
  const program = `
    import { Channel, select, timeout } from "gopipes";
    const data = new Channel();
    setImmediate(() => data.trySend(7));
    console.log((await select({ data, late: timeout(3_600_000) })).key);
  `;
  expect(await succeed(process.execPath, ["--input-type=module", "-e", program], { cwd: root })).toBe(
    "data\n",
  );
});
