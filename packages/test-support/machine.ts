// What Linux has, and other systems may lack. As with `installed()`, a lack is a skip, but a failure under `.ci/run`.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync } from "node:fs";

const probe = createSocket("udp4");
const bindsSecondLoopback = await once(probe.bind(0, "127.0.0.2"), "listening").then(
  () => true,
  () => false,
);
probe.close();

export const hasDevFull = () => needs("/dev/full", existsSync("/dev/full"));

export const hasSecondLoopback = () => needs("the address 127.0.0.2", bindsSecondLoopback);

export function needs(what: string, present: boolean) {
  if (present) return true;
  if (process.env.GOPIPES_CI) throw new Error(`These tests need ${what}, which this machine lacks`);
  process.stderr.write(`Skipping the tests that need ${what}, which this machine lacks\n`);
  return false;
}
