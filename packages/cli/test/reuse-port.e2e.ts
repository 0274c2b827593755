import { expect, test } from "vitest";
import { client, ingest, parseLines } from "./command.js";

test.runIf(process.platform === "linux")(
  "two services share a port, and each event reaches one",
  async () => {
    const first = await ingest(["--reuse-port"]);
    const second = await ingest(["--reuse-port", "--listen", `127.0.0.1:${first.port}`]);
    const messages = Array.from({ length: 64 }, (_, n) => `from sender ${n}`);
    for (const message of messages) await (await client(first.port))(message);

    const ended = await Promise.all([first.stop(), second.stop()]);
    const shares = ended.map(({ stdout }) => parseLines(stdout).map(({ message }) => String(message)));
    expect(shares.flat().sort()).toEqual(messages.sort());
    expect(shares).not.toContainEqual([]);
  },
);
