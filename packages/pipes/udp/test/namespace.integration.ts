// What needs its own interfaces or fewer rights runs in a network namespace, on the built package.
import { spawnSync } from "node:child_process";
import { needs } from "@gopipes/test-support/machine";
import { describe, expect, test } from "vitest";
import { RECEIVERS, SENDERS, way } from "./loopback.js";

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

/** Datagrams wait in this queue, and count against their socket's send buffer meanwhile. */
const queue = (rate: string) => `dev lo root tbf rate ${rate} burst 70k limit 10m`;
const SLOW_LINK = `sh -c 'PATH=$PATH:/usr/sbin:/sbin; tc qdisc add ${queue("400kbit")} && exec "$0" "$@"'`;
const canSlow = ready && inNamespace("console.log('ready')", SLOW_LINK) === "ready";

describe.runIf(needs("a slow link in a network namespace, by `tc`", canSlow))("on a slow link", () => {
  const cases = SENDERS.flatMap((sender) => ["connect", "listen"].map((kind) => [sender, kind]));

  test.each(cases)(
    "with %s, a full send buffer (%s) holds the producer back, and loses nothing",
    (sender, kind) => {
      const program = `
      import { execSync } from "node:child_process";
      import { UDPPipe } from "@gopipes/udp";
      const server = await UDPPipe.new({ listen: "127.0.0.1:514" });
      const place = "${kind}" === "connect" ? server.address : "127.0.0.1:515";
      const udp = await UDPPipe.new({ ${kind}: place, sender: "${sender}" });
      const data = Buffer.alloc(1000);
      let [waited, held, inOrder] = [false, 0, 0];
      const looks = setInterval(() => {
        if (waited || udp.stats().waitingOn !== "work") return;
        waited = true;
        execSync("tc qdisc change ${queue("80mbit")}");
      }, 1);
      for (let i = 0; i < 1000; i++) {
        // As with node:dgram itself, bytes that have to wait for room are not copied.
        const own = "${sender}" === "dgram" ? Buffer.from(data) : data;
        own.writeUInt32BE(i);
        await udp.inChan.send({ data: own, address: server.address });
        if (i % 100 === 99) held = Math.max(held, udp.stats().held);
      }
      await udp.close();
      for (let i = 0; i < 1000; i++) inOrder += (await server.outChan.receive()).data.readUInt32BE() === i;
      const { processed, socketErrors } = udp.stats();
      console.log(JSON.stringify({ waited, bounded: held <= 64, inOrder, processed, socketErrors }));
      clearInterval(looks);
      await server.close();`;
      expect(inNamespace(program, SLOW_LINK)).toBe(
        JSON.stringify({ waited: true, bounded: true, inOrder: 1000, processed: 1000, socketErrors: 0 }),
      );
    },
  );
});

describe.runIf(needs("a network namespace, by `unshare -rn`", ready))("in a namespace", () => {
  test.each(RECEIVERS)("with %s, an IPv6 sender keeps its zone, and can be answered", (receiver) => {
    const output = inNamespace(`
      import { formatAddress, UDPPipe } from "@gopipes/udp";
      const server = await UDPPipe.new(514, ${JSON.stringify(way(receiver))});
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
