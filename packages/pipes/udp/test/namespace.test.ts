// What needs its own interfaces or fewer rights runs in a network namespace, on the built package.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { needs } from "../../../testing/test/machine.js";
import { RECEIVERS } from "./loopback.js";

const SETUP = "ip link set lo up && ip address add fe80::1/64 dev lo nodad";

function inNamespace(program: string, wrapper = "") {
  const script = `${SETUP} && exec ${wrapper} "$0" --input-type=module -e "$1"`;
  const { stdout, stderr } = spawnSync("unshare", ["-rn", "sh", "-c", script, process.execPath, program], {
    cwd: new URL("..", import.meta.url),
    encoding: "utf8",
    timeout: 20_000,
  });
  return `${stdout}${stderr}`.trim();
}

const ready = inNamespace("console.log('ready')", "setpriv --bounding-set=-all") === "ready";

describe.runIf(needs("a network namespace, by `unshare -rn`", ready))("in a namespace", () => {
  test.each(RECEIVERS)("with %s, an IPv6 sender keeps its zone, and can be answered", (receiver) => {
    const output = inNamespace(`
      import { formatAddress, UDPPipe } from "@gopipes/udp";
      const server = await UDPPipe.new(514, { receiver: "${receiver}" });
      const client = await UDPPipe.new({ listen: "[fe80::1%lo]:515" });
      const packet = { data: Buffer.from("hello"), address: { host: "fe80::1%lo", port: 514 } };
      await client.inChan.send(packet);
      await client.inChan.send(packet);
      for (let i = 0; i < 2; i++) {
        const request = await server.outChan.receive();
        await server.inChan.send(request);
        console.log(formatAddress(request.address), formatAddress((await client.outChan.receive()).address));
      }
      await Promise.all([server.close(), client.close()]);`);
    expect(output.split("\n")).toEqual(Array(2).fill("[fe80::1%lo]:515 [fe80::1%lo]:514"));
  });

  test("a privileged port without the right to it gives one line", () => {
    const program = `
      import { UDPPipe } from "@gopipes/udp";
      await UDPPipe.new(514).catch((error) => console.log(error.message));`;
    expect(inNamespace(program, "setpriv --bounding-set=-all")).toBe(
      "Cannot listen on udp://:514: no permission to use that port or address (EACCES)",
    );
  });
});
