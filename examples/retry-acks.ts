// Offers each order to a service that is often busy, until the service has accepted it.
import { GeneratorPipe, RetryPipe } from "gopipes";

const orders = GeneratorPipe.from([
  { id: 1, dish: "soup" },
  { id: 2, dish: "noodles" },
  { id: 3, dish: "tart" },
]);
const retry = RetryPipe.newWithPipeline(orders, { key: (order) => order.id, retryTime: 100, backoff: 2 });

let calls = 0;
const serviceAccepts = (): boolean => ++calls % 2 === 1;

// The loop ends when the source has, and no order awaits its ack.
for await (const order of retry) {
  const accepted = serviceAccepts();
  console.log(`${order.dish}: ${accepted ? "accepted" : "busy"}`);
  if (accepted) await retry.ackIn.send(order.id);
}
