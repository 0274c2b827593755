// The API that api-client.ts calls. It is on loopback, and has one of each kind of trouble.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export async function startShop(): Promise<{ readonly url: string; close(): void }> {
  const seen = new Set<number>();
  let failuresLeft = 0;

  const server = createServer((request, response) => {
    const id = Number(request.headers["idempotency-key"]);
    const isFirst = !seen.has(id);
    seen.add(id);
    const answer = (status: number, headers = {}): void => {
      console.log(`shop: ${status} for order ${id} at ${Math.round(performance.now())} ms`);
      response.writeHead(status, headers).end();
    };

    if (id === 10 && isFirst) failuresLeft = 5;
    if (id === 1) setTimeout(answer, 400, 201);
    else if (id === 2 && isFirst) console.log("shop: no answer for order 2");
    else if (id === 3) answer(404);
    else if (id === 4 && isFirst) answer(429, { "retry-after": "1" });
    else answer(failuresLeft-- > 0 ? 503 : 201);
  });

  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`,
    close: () => server.close().closeAllConnections(),
  };
}
