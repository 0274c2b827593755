import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { open } from "lmdb";
import { GeneratorPipe } from "@gopipes/generator";
import { ConsumePipe } from "@gopipes/null-consume";
import { SpoolPipe } from "@gopipes/spool";
import { type Run, type Suite, throughput } from "../suite.js";

const EVENTS = 500_000;
/** As many as share one of the spool's commits at most. */
const GROUP = 16_384;

interface Event {
  readonly id: number;
  readonly receivedAt: string;
  readonly source: string;
  readonly severity: string;
  readonly message: string;
}

function* events(count: number): Generator<Event> {
  for (let id = 0; id < count; id++) {
    const message = `Accepted publickey for user${id % 1000} from 192.0.2.${id % 250} port ${id % 60_000}`;
    yield { id, receivedAt: "2025-01-02T03:04:05.678Z", source: "192.0.2.1:514", severity: "info", message };
  }
}

/** The proof depends on the order of the events. */
function measure(
  queue: (dir: string, input: Iterable<Event>, take: (event: Event) => void) => Promise<unknown>,
): Promise<Run> {
  return throughput(EVENTS, async (count) => {
    const dir = await mkdtemp(join(tmpdir(), "gopipes-bench-"));
    let digest = 0;
    try {
      await queue(
        dir,
        events(count),
        ({ id, message }) => (digest = (digest * 31 + id + message.length) | 0),
      );
      return digest;
    } finally {
      await rm(dir, { recursive: true });
    }
  });
}

/** As in the spool, one group is filled while the last is synced, and removals share the next commit. */
async function onLmdb(dir: string, input: Iterable<Event>, take: (event: Event) => void): Promise<void> {
  const db = open<Event, number>({ path: dir, keyEncoding: "uint32", sharedStructuresKey: 2 ** 32 - 1 });
  let [written, read] = [0, 0];
  let previous = { end: 0, synced: Promise.resolve<unknown>(undefined) };
  const turn = async (): Promise<void> => {
    const { end, synced } = previous;
    previous = { end: written, synced: Promise.all([db.committed, db.flushed]) };
    await synced;
    for (const { key, value } of db.getRange({ start: read, end })) {
      take(value);
      void db.remove(key);
    }
    read = end;
  };
  for (const event of input) {
    void db.put(written++, event);
    if (written % GROUP === 0) await turn();
  }
  await turn();
  await turn();
  await db.flushed;
  await db.close();
}

export const suite: Suite = {
  title: "Events synced to disk, read back and removed",
  unit: "million events a second",
  baselines: ["lmdb, an entry for each event"],
  contenders: {
    "gopipes SpoolPipe": () =>
      measure(
        (dir, input, take) =>
          ConsumePipe.newWithPipeline(SpoolPipe.newWithPipeline(GeneratorPipe.from(input), dir), take).done,
      ),
    "lmdb, an entry for each event": () => measure(onLmdb),
  },
};
