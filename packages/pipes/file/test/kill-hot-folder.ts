import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { folder } from "@gopipes/test-support/folder";
import fc from "fast-check";
import { expect, vi } from "vitest";
import { startNode } from "./child.js";
import { put } from "./scratch.js";

const HOT_FOLDER = `
  import { ConverterPipe } from "@gopipes/converter";
  import { DirScan, FileReadPipe, FileWriterPipe } from "@gopipes/file";
  const [inbox, outbox] = process.argv.slice(1);
  const paths = DirScan.new(inbox, 2, { recursive: true });
  const files = FileReadPipe.newWithPipeline(paths, { remove: true, relativeTo: inbox });
  const loud = ConverterPipe.newWithPipeline(files, ({ fileName, data }) => {
    process.stdout.write(".");
    return { fileName, data: data.toString().toUpperCase() };
  });
  const writer = FileWriterPipe.newWithPipeline(loud, { dir: outbox });
  process.once("SIGTERM", () => void writer.close());
`;
const BACKLOG = 30;
/** The largest takes several writes, so that a kill can fall between them. */
const REPEATS = [0, 1, 1_000, 100_000];

const textOf = (name: string) => `${name}\n`.repeat(REPEATS[Number(name.split("-")[1]) % REPEATS.length]!);
const filesIn = (dir: string) =>
  fs.readdirSync(dir, { recursive: true, encoding: "utf8" }).filter((name) => /file-\d+$/.test(name));

/** Kills a busy hot folder `kills` times, and checks both folders after each. Then lets it finish. */
export async function killHotFolder({ kills, seed }: { kills: number; seed: number }) {
  const [inbox, outbox] = [folder(), folder()];
  const owed = new Set<string>();
  let made = 0;

  const check = () => {
    const [waiting, written] = [filesIn(inbox), filesIn(outbox)];
    const isWhole = (name: string) =>
      fs.readFileSync(join(outbox, name), "utf8") === textOf(name).toUpperCase();
    expect(
      written.filter((name) => !isWhole(name)),
      "half-written",
    ).toEqual([]);
    expect(
      [...owed].filter((name) => !waiting.includes(name) && !written.includes(name)),
      "lost",
    ).toEqual([]);
    for (const name of written.filter((name) => !waiting.includes(name))) {
      owed.delete(name);
      fs.rmSync(join(outbox, name));
    }
  };
  const start = async () => {
    for (; owed.size < BACKLOG; made++) {
      const name = join(`part${made % 3}`, `file-${made}`);
      put(inbox, { [name]: textOf(name) });
      owed.add(name);
    }
    const running = startNode(HOT_FOLDER, [inbox, outbox]);
    await Promise.race([once(running.child.stdout, "data"), running.ended]);
    return running;
  };

  let interrupted = 0;
  for (const delay of fc.sample(fc.noBias(fc.nat(60)), { seed, numRuns: kills })) {
    const { child, ended } = await start();
    await pause(delay);
    child.kill("SIGKILL");
    expect(await ended).toMatchObject({ signal: "SIGKILL", stderr: "" });
    check();
    if (owed.size > 0) interrupted++;
  }
  expect(interrupted, "kills that found work under way").toBeGreaterThan(0);

  const { child, ended } = await start();
  await vi.waitFor(() => expect(filesIn(inbox)).toEqual([]), { timeout: 20_000 });
  child.kill("SIGTERM");
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
  check();
  expect([...owed]).toEqual([]);
}
