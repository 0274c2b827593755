// Where a worker thread starts. It runs its chain as `serve` runs the command's, with orders in place of signals.
import { workerData } from "node:worker_threads";
import { causeOf } from "@gopipes/core/author";
import type { IngestFlags } from "../../ingest/chain.js";
import { firstStrayError } from "../../stray.js";
import { sayThrough, sayWarnings } from "../../terminal.js";
import { tell } from "./port.js";
import { Work } from "./work.js";

sayThrough((line) => tell({ kind: "say", line }));
sayWarnings();
const fail = (failure: unknown): void => tell({ kind: "failed", cause: causeOf(failure), stage: undefined });
void firstStrayError().then(fail);

await Work.run(workerData as IngestFlags).catch(fail);
tell({ kind: "done" });
process.exit();
