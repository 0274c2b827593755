import { appendFileSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { folder } from "@gopipes/test-support/folder";
import { until } from "@gopipes/test-support/until";
import { expect } from "vitest";
import { start } from "./child.js";
import { empty } from "./folders.js";

const PROGRAM = `
  import { openSync } from "node:fs";
  const [acks, out] = args.slice(1).map((path) => openSync(path, "a"));
  const source = Counter.from(Number(args[0]), Infinity, (n) => writeSync(acks, n + "\\n"));
  const spool = SpoolPipe.newWithPipeline(source, dir, { maxBytes: 200_000 });
  await ConsumePipe.newWithPipeline(spool, (item) => void writeSync(out, JSON.stringify(item) + "\\n")).done;
`;

/** Kills a busy spool again and again, and checks that all that it acked has come out whole. */
export async function survivesKills(kills: number) {
  const [dir, logs] = [folder(), folder()];
  const [acked, delivered]: [number[], { n: number; padding: string }[]] = [[], []];
  for (let life = 0; life < kills; life++) {
    const [acks, out] = [join(logs, `acks${life}`), join(logs, `out${life}`)];
    appendFileSync(acks, "");
    const child = start(PROGRAM, [dir, String(life * 1e9), acks, out]);
    await until(() =>
      expect(statSync(acks).size, child.said.stderr).toBeGreaterThan(1 + ((life * 37_813) % 100_000)),
    );
    expect(await child.kill()).toMatchObject({ code: null, stderr: "" });
    for (const line of wholeLines(acks)) acked.push(Number(line));
    for (const line of wholeLines(out)) delivered.push(JSON.parse(line));
  }
  const all = delivered.concat(await empty(dir));
  const seen = new Set(all.map(({ n }) => n));
  expect(acked.filter((n) => !seen.has(n))).toEqual([]);
  expect(all.filter(({ n, padding }) => padding !== String(n).repeat(20))).toEqual([]);
  expect([...seen]).toEqual([...seen].sort((a, b) => a - b));
  return { acked: acked.length, repeats: all.length - seen.size };
}

const wholeLines = (path: string) => readFileSync(path, "utf8").split("\n").slice(0, -1);
