// strace makes the kernel's answer to a call an error, as a sandbox or a signal would, for a program on the built package.
import { spawnSync } from "node:child_process";
import { installed } from "@gopipes/test-support/installed";
import { canMakeDisks } from "@gopipes/test-support/small-disk";
import { describe, expect, test } from "vitest";
import { canBatch } from "./loopback.js";

function run([wrapper, ...args]: string[], endpoint: object, say: string) {
  const program = `
    import { UDPPipe } from "@gopipes/udp";
    // strace would outlast the timeout of spawnSync.
    setTimeout(() => process.exit(1), 5000).unref();
    const udp = await UDPPipe.new(${JSON.stringify(endpoint)}).catch(({ code }) => process.exit(console.log(code)));
    const address = { host: "127.0.0.1", port: udp.address.port };
    await Promise.all([..."abc"].map((data) => udp.inChan.send({ data, address })));
    let heard = "";
    while (heard.length < 3) heard += (await udp.outChan.receive()).data;
    const { receiver, sender, socketErrors, kernelDropped } = udp.stats();
    console.log(heard, ${say});
    await udp.close();`;
  const { stdout, stderr } = spawnSync(
    wrapper!,
    [...args, process.execPath, "--input-type=module", "-e", program],
    { cwd: new URL("..", import.meta.url), encoding: "utf8" },
  );
  return `${stdout}${stderr}`.trim();
}

/** `when` counts the calls of that name, from 1. The first `recvmmsg` and `sendmmsg` only try the call. */
const failing = (call: string, error: string, when: string) =>
  `strace -o /dev/null -e trace=${call} -e inject=${call}:error=${error}:when=${when}`.split(" ");

const listen = "127.0.0.1:0";

describe.runIf(canBatch && installed("strace"))("where the system", () => {
  test.each([
    ["refuses recvmmsg, dgram does all", failing("recvmmsg", "ENOSYS", "1"), "dgram dgram"],
    ["refuses sendmmsg, dgram sends", failing("sendmmsg", "EPERM", "1"), "recvmmsg dgram"],
    ["interrupts recvmmsg, it is called again", failing("recvmmsg", "EINTR", "2+2"), "recvmmsg sendmmsg"],
    ["interrupts sendmmsg, it is called again", failing("sendmmsg", "EINTR", "2+2"), "recvmmsg sendmmsg"],
  ])("%s", (_, wrapper, ways) =>
    expect(run(wrapper, { listen }, "receiver, sender, socketErrors")).toBe(`abc ${ways} 0`),
  );

  test.each([
    ["has no IPv6, a port alone listens on IPv4", "EAFNOSUPPORT", "abc 0.0.0.0"],
    ["has no descriptor for that socket, the factory says so", "EMFILE", "EMFILE"],
  ])("%s", (_, error, said) =>
    expect(run(failing("socket", error, "1"), { listen: 0 }, "udp.address.host")).toBe(said),
  );

  test("has no descriptor for a shared port, the factory says so", () =>
    expect(run(failing("socket", "EMFILE", "1"), { listen, reusePort: true }, "''")).toBe("EMFILE"));
});

test.runIf(canBatch && canMakeDisks())("with no /proc, the kernel's drops are unknown", () => {
  const hidingProc = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs none /proc && exec "$@"', "sh"];
  expect(run(hidingProc, { listen }, "kernelDropped")).toBe("abc undefined");
});
