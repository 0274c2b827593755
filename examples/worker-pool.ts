// Three workers hash passwords from one queue. The first error, or Ctrl-C, stops them all.
import { scrypt } from "node:crypto";
import { promisify } from "node:util";
import { Channel, type ReceiveChannel, select, type SendChannel, TaskGroup, ticker } from "gopipes";

const WORKERS = 3;
const derive = promisify<string, string, number, Buffer>(scrypt);

async function hash(password: string): Promise<string> {
  if (password.length < 4) throw new Error(`"${password}" is too short`);
  // A real service gives each password a random salt.
  return `${(await derive(password, "example", 8)).toString("hex")}  ${password}`;
}

async function produce(passwords: string[], jobs: SendChannel<string>, signal: AbortSignal): Promise<void> {
  for (const password of passwords) await jobs.send(password, { signal });
  jobs.close();
}

async function work(
  jobs: ReceiveChannel<string>,
  results: SendChannel<string>,
  stop: AbortSignal,
): Promise<void> {
  for (;;) {
    // With priority, a worker that has been told to stop takes no other job.
    const picked = await select({ stop, job: jobs }, { priority: true });
    if (picked.key === "stop" || picked.done) return;
    await results.send(await hash(picked.value));
  }
}

/** Prints each result, and the progress once a second. Rejects if `finished` does. */
async function print(results: ReceiveChannel<string>, finished: Promise<void>): Promise<number> {
  const progress = ticker(1_000);
  for (let count = 0; ;) {
    const picked = await select({ result: results, progress, finished });
    if (picked.key === "finished") return count;
    if (picked.key === "progress") console.error(`${count} so far`);
    else if (!picked.done) {
      console.log(picked.value);
      count++;
    }
  }
}

const given = process.argv.slice(2);
const passwords = given.length > 0 ? given : ["apple", "banana", "cherry", "damson", "elder", "feijoa"];
const [jobs, results] = [new Channel<string>(), new Channel<string>()];

const group = new TaskGroup();
process.once("SIGINT", () => group.abort(new Error("interrupted")));
void group.go((signal) => produce(passwords, jobs, signal));
for (let i = 0; i < WORKERS; i++) void group.go((signal) => work(jobs, results, signal));

try {
  console.error(`${await print(results, group.wait())} hashed by ${WORKERS} workers`);
} catch (error) {
  console.error(`worker-pool: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
