import { expect } from "vitest";

/** Reads the ingest service's summary, and checks that it adds up. */
export function summaryOf(stderr: string) {
  const line =
    /^received (\d+).* = written (\d+) \+ dropped (\d+)(?: \((.*)\))?; dropped by the kernel (\w+)$/m;
  expect(stderr).toMatch(line);
  const [, received, written, dropped, reasons, kernel] = line.exec(stderr)!;
  const pairs = (reasons?.split(", ") ?? []).map((pair) => pair.split(" "));
  expect(Number(written) + Number(dropped)).toBe(Number(received));
  expect(pairs.reduce((sum, [, count]) => sum + Number(count), 0)).toBe(Number(dropped));
  return {
    received: Number(received),
    written: Number(written),
    droppedBy: Object.fromEntries(pairs.map(([reason, count]) => [reason, Number(count)])),
    kernel: Number(kernel) || 0,
  };
}
