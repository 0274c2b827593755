import { cpSync } from "node:fs";
import { folder } from "@gopipes/test-support/folder";
import { expect, test } from "vitest";
import { type SpoolOptions, SpoolPipe } from "../src/index.js";
import { empty, leave } from "./folders.js";

const AS_IDS: SpoolOptions<string> = { withId: (_, id) => id };

function copyOf(dir: string) {
  const copy = folder();
  cpSync(dir, copy, { recursive: true });
  return copy;
}

test("an item keeps its id in the next run, when its neighbours have gone", async () => {
  const dir = folder();
  const spool = SpoolPipe.new(dir, AS_IDS);
  for (const item of ["same", "same", "same"]) void spool.inChan.send(item);
  const ids: string[] = [];
  for await (const { value, ack } of spool.deliveries()) {
    if (ids.push(value) === 1) ack();
    if (ids.length === 3) break;
  }
  await spool.abort();
  expect(new Set(ids).size).toBe(3);
  expect(await empty(dir, AS_IDS)).toEqual(ids.slice(1));
});

test("no id comes twice: not in an emptied spool, in another spool, or in a copy that goes its own way", async () => {
  const idsFor = async (dir: string, item: string) => empty(await leave(dir, [item]), AS_IDS);
  const dir = folder();
  const ids = [...(await idsFor(dir, "same")), ...(await idsFor(folder(), "same"))];
  const copy = copyOf(dir);
  ids.push(...(await idsFor(dir, "same")), ...(await idsFor(copy, "other")));
  expect(new Set(ids).size).toBe(4);
});
