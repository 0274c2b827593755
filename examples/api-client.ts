// Posts orders to an HTTP API under a rate limit. It retries what can succeed, waits as long as
// Retry-After says, leaves a server that is down alone, and keeps what is refused in a file.
import { BrokenCircuitError, circuitBreaker, ConsecutiveBreaker, handleWhen } from "cockatiel";
import { ConsumePipe, FileAppendPipe, GeneratorPipe, RateLimiterPipe, sendAndConfirm } from "gopipes";
import { startShop } from "./shop.js";

interface Order {
  readonly id: number;
  readonly customer: string;
}

class HttpError extends Error {
  readonly status: number;
  /** In milliseconds. The header has seconds, or a date. */
  readonly retryAfter: number | undefined;

  constructor({ status, headers }: Response) {
    super(`HTTP ${status}`);
    this.status = status;
    const header = headers.get("retry-after") ?? "";
    const ms = /^\d+$/.test(header) ? 1_000 * Number(header) : Date.parse(header) - Date.now();
    this.retryAfter = Number.isNaN(ms) ? undefined : Math.max(ms, 0);
  }
}

/** A timeout and a network error count too. */
const isOutage = (error: unknown): boolean => !(error instanceof HttpError) || error.status >= 500;
const isTooFast = (error: unknown): boolean => error instanceof HttpError && error.status === 429;

const BREAK = 500;
const breaker = circuitBreaker(handleWhen(isOutage), {
  halfOpenAfter: BREAK,
  breaker: new ConsecutiveBreaker(3),
});
breaker.onBreak(() => console.log("client: the circuit is open"));
breaker.onReset(() => console.log("client: the circuit is closed again"));

const shop = await startShop();
const deadLetters = FileAppendPipe.new<string>(process.argv[2] ?? "dead-letters.jsonl");

const orders = Array.from({ length: 12 }, (_, n): Order => ({ id: n + 1, customer: `customer ${n % 6}` }));
// Each attempt takes a ticket, so the limit also holds for retries, and for orders that have waited for their key.
const tickets = RateLimiterPipe.newWithPipeline(
  GeneratorPipe.new(() => "ticket"),
  10,
  1,
);

async function post(order: Order, signal: AbortSignal): Promise<void> {
  // An attempt that has timed out may still have arrived, so the server gets a key to know it by.
  const headers = { "content-type": "application/json", "idempotency-key": String(order.id) };
  const response = await fetch(shop.url, { method: "POST", headers, body: JSON.stringify(order), signal });
  await response.body?.cancel();
  if (response.ok) return;
  const error = new HttpError(response);
  if (error.retryAfter !== undefined) tickets.pause(error.retryAfter);
  throw error;
}

function delayAfter(error: unknown): number | undefined {
  if (error instanceof BrokenCircuitError) return BREAK;
  return error instanceof HttpError ? error.retryAfter : undefined;
}

const client = ConsumePipe.newWithPipeline(
  GeneratorPipe.from(orders),
  async (order, { signal }) => {
    await tickets.outChan.receive({ signal });
    await breaker.execute(() => post(order, signal));
  },
  {
    concurrency: 4,
    key: (order) => order.customer,
    timeout: 2_000,
    retry: {
      attempts: 20,
      when: (error) => isOutage(error) || isTooFast(error),
      delay: (_attempt, error) => delayAfter(error),
    },
    // Behind a spool, an order that is dropped for another reason is delivered again.
    onDrop: (order, reason, error): unknown =>
      reason === "error" &&
      sendAndConfirm(deadLetters.inChan, JSON.stringify({ order, error: String(error) })),
  },
);

await client.done;
await tickets.abort();
await deadLetters.close();
shop.close();
const { processed, dropped, retries } = client.stats();
console.log(`client: ${processed} posted, ${dropped} set aside, ${retries} retries`);
