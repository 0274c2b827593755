// Those of the rules for pipes together that one pipe can break, each as a check.
import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { nextTurn } from "@gopipes/core/author";
import { type Bench, type Rules, safely } from "./bench.js";
import type { Trial } from "./trial.js";

const never = (): Promise<void> => new Promise(() => {});

function hasFailed(trial: Trial): Promise<boolean> {
  return trial.runToEnd(1).then(
    () => false,
    (error: unknown) => (error instanceof assert.AssertionError ? Promise.reject(error) : true),
  );
}

async function discardsOnlyByDecision({ subject, items, start }: Bench): Promise<void> {
  const call = (): Promise<void> => Promise.reject(new Error("the call failed"));
  const setups = [
    { items: items(1), probes: { call } },
    ...("badItem" in subject ? [{ items: [subject.badItem] }] : []),
  ];
  for (const setup of setups) {
    const trial = await start({ ...setup, onError: "fail" });
    if ((await hasFailed(trial)) && trial.source)
      assert.deepEqual(
        trial.source.outcomes,
        [["nak"]],
        "the item on which it failed will not be delivered again",
      );
  }
}

async function awaitsOnDrop({ subject, items, start }: Bench): Promise<void> {
  const keepers: (() => void)[] = [];
  const onDrop = (): Promise<void> => new Promise((resolve) => keepers.push(resolve));
  const keepAll = (): boolean => keepers.splice(0).map((keep) => keep()).length === 0;
  const early = "the source heard of a drop before the promise of onDrop had resolved";

  if (!subject.lossy) {
    const trial = await start({ items: items(), end: false, onDrop });
    await trial.blocked();
    const aborting = trial.pipe.abort();
    await nextTurn();
    if (keepers.length > 0) assert.ok(!trial.source?.outcomes.flat().includes("nak"), early);
    await trial.until("onDrop to be done", keepAll);
    await trial.within("abort() to resolve", aborting);
  }
  if (!("badItem" in subject)) return;

  const slow = await start({ items: [subject.badItem], onDrop });
  let ended = false;
  const ending = slow.runToEnd(1).finally(() => (ended = true));
  ending.catch(() => {});
  await slow.until("onDrop to get the bad item", () => keepers.length > 0);
  await slow.blocked();
  assert.deepEqual(slow.source?.outcomes, [[]], early);
  assert.ok(!ended, "it ended before the promise of onDrop had resolved");
  keepAll();
  await ending;
  assert.deepEqual(slow.source?.outcomes, [["reject"]], "the bad item was not rejected");

  const broken = await start({
    items: [subject.badItem],
    onDrop: () => Promise.reject(new Error("onDrop failed")),
  });
  assert.ok(await hasFailed(broken), "it went on after onDrop had rejected");
  assert.deepEqual(
    broken.source?.outcomes,
    [["nak"]],
    "an item that onDrop refused will not be delivered again",
  );
}

/** Two of the pipe are each made and fed in a context of its own. They are read and stopped from a third. */
async function keepsItsContext(bench: Bench): Promise<void> {
  const { subject, start } = bench;
  const storage = new AsyncLocalStorage<string>();
  const strays = new Set<string>();
  const items = [...safely(bench), ...("badItem" in subject ? [subject.badItem] : [])];
  const begin = (own: string, end: boolean): Promise<Trial> => {
    const note = async (): Promise<void> => {
      if (storage.getStore() !== own) strays.add(`${storage.getStore()} in place of ${own}`);
    };
    return storage.run(own, start, { items, end, onDrop: note, probes: { call: note, cleanUp: note } });
  };
  try {
    const finished = await begin("the first pipe's", true);
    await storage.run("the reader's", () => finished.runToEnd(items.length));
    const aborted = await begin("the second pipe's", false);
    await aborted.blocked();
    await storage.run("the reader's", () => aborted.within("abort() to resolve", aborted.pipe.abort()));
  } finally {
    storage.disable();
  }
  assert.equal(strays.size, 0, `a callback saw another AsyncLocalStorage context: ${[...strays].join(", ")}`);
}

async function keepsDeadlines({ items, start }: Bench): Promise<void> {
  const warnings: string[] = [];
  const listen = ({ message }: Error): void => void warnings.push(message);
  const ends: Record<string, (trial: Trial) => Promise<unknown>> = {
    "close() to end at its deadline": ({ pipe }) => pipe.close({ timeout: 100 }).catch(() => {}),
    "abort() to resolve": ({ pipe }) => pipe.abort(),
  };
  process.on("warning", listen);
  try {
    for (const [what, end] of Object.entries(ends)) {
      let hung = false;
      const cleanUp = (): Promise<void> => ((hung = true), never());
      const trial = await start({ items: items(), end: false, probes: { call: never, cleanUp } });
      await trial.blocked();
      await trial.within(what, end(trial));
      await nextTurn();
      const named = warnings.splice(0).some((warning) => warning.includes(trial.stats().name));
      assert.ok(named || !hung, "it abandoned a clean-up with no warning that names it");
    }
  } finally {
    process.off("warning", listen);
  }
}

/** The first call is slow, and the second fails meanwhile. */
async function startsNothingAfterAFailure({ items, start }: Bench): Promise<void> {
  let calls = 0;
  let failed = false;
  let late = 0;
  const call = async (): Promise<void> => {
    const nth = ++calls;
    if (failed) late++;
    await (await starting).clock.sleep([100, 10][nth - 1] ?? 20);
    if (nth !== 2) return;
    failed = true;
    throw new Error("the call failed");
  };
  const given = items();
  const starting: Promise<Trial> = start({ items: given, onError: "fail", probes: { call } });
  const trial = await starting;
  await trial.blocked();
  if (calls > 0) assert.ok(await hasFailed(trial), 'it did not fail on an error, though onError was "fail"');
  assert.equal(late, 0, `${late} calls began after one had failed`);
}

export const RULES_TOGETHER: Rules = {
  "rule 10: only a decision discards an item": discardsOnlyByDecision,
  "rule 11: onDrop is the dead-letter path": awaitsOnDrop,
  "rule 13: context stays put": keepsItsContext,
  "rule 14: deadlines hold": keepsDeadlines,
  "rule 15: no new call starts after a failure": startsNothingAfterAFailure,
};
