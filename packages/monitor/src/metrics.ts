// The pipes count for themselves. Their counts are copied here at each scrape, all in one reading, so
// that received = processed + dropped + held holds within it.
import { Counter, Gauge, Registry } from "prom-client";
import { checkFunction, checkObject, refuse } from "@gopipes/core/author";
import { type Chain, ownFields, REASONS } from "./chain.js";
import type { History } from "./history.js";
import type { Reply } from "./server.js";
import { findTroubles } from "./trouble.js";

type Page = () => string | Promise<string>;

/** The routes of a user's own metrics. */
export function checkMetricsPages(
  pages: Readonly<Record<string, Page>> = {},
): Record<string, () => Promise<Reply>> {
  const headers = { "content-type": Registry.PROMETHEUS_CONTENT_TYPE };
  return Object.fromEntries(
    Object.entries(checkObject("monitor metricsPages", pages)).map(([name, page]) => {
      if (!/^[\w-]+$/.test(name)) refuse("A name in monitor metricsPages", "letters, digits, _ and -", name);
      checkFunction(`monitor metricsPages.${name}`, page);
      return [`/metrics/${name}`, async () => ({ headers, body: await page() })];
    }),
  );
}

export function createMetrics(chain: Chain, history: History): () => Promise<Reply> {
  const registry = new Registry();
  const metric = (name: string, help: string, labelNames = ["stage"]): Counter | Gauge =>
    new (name.endsWith("_total") ? Counter : Gauge)({ name, help, labelNames, registers: [registry] });

  const running = metric("gopipes_running", "1 while the chain runs, 0 once it has failed or ended.", []);
  const received = metric("gopipes_received_total", "Items that the stage has taken in.");
  const processed = metric("gopipes_processed_total", "Items that the stage has finished with.");
  const sent = metric("gopipes_sent_total", "Values that the stage has put on its output.");
  const dropped = metric("gopipes_dropped_total", "Items that the stage has dropped.", ["stage", "reason"]);
  const held = metric("gopipes_held", "Items that are in the stage now.");
  const waiting = metric("gopipes_waiting", "1 for what the stage waits on now.", ["stage", "on"]);
  const holdingUp = metric("gopipes_holding_up", "1 for a stage that holds the chain up, else 0.");
  const away = metric("gopipes_away", "1 for a last stage that waits for a peer and passes nothing, else 0.");
  const known = new Map([
    ["kernelDropped", metric("gopipes_kernel_dropped_total", "Datagrams that the kernel has dropped.")],
    ["socketErrors", metric("gopipes_socket_errors_total", "Errors that the stage's socket has reported.")],
    ["recvBufferSize", metric("gopipes_receive_buffer_bytes", "The size of the socket's receive buffer.")],
    ["connections", metric("gopipes_connections", "Connections that the listener has open now.")],
    ["connectionsAccepted", metric("gopipes_connections_accepted_total", "Connections that were let in.")],
    [
      "connectionsRefused",
      metric("gopipes_connections_refused_total", "Connections that there was no room for."),
    ],
    ["connectionsCut", metric("gopipes_connections_cut_total", "Connections that were closed early.")],
    ["handshakesFailed", metric("gopipes_handshakes_failed_total", "TLS handshakes that have failed.")],
    ["retries", metric("gopipes_retries_total", "Attempts that were not an item's first.")],
    ["keys", metric("gopipes_keys", "Keys that the stage remembers now.")],
    ["evicted", metric("gopipes_evicted_total", "Keys that were forgotten early, for want of room.")],
  ]);
  const other = metric("gopipes_stat", "Any other number in the stage's stats.", ["stage", "field"]);

  return async () => {
    const troubles = findTroubles(chain.places, chain.state === "running" ? history.samples : []);
    registry.resetMetrics();
    running.inc(Number(chain.state === "running"));
    for (const [at, stats] of chain.read().entries()) {
      const stage = chain.places[at]?.label ?? "";
      received.inc({ stage }, stats.received);
      processed.inc({ stage }, stats.processed);
      sent.inc({ stage }, stats.sent);
      // Zeros too: increase() cannot see the drops with which a series begins.
      for (const reason of REASONS) dropped.inc({ stage, reason }, stats.droppedBy[reason] ?? 0);
      held.inc({ stage }, stats.held);
      waiting.inc({ stage, on: stats.waitingOn }, 1);
      const trouble = troubles.find((trouble) => trouble.at === at);
      holdingUp.inc({ stage }, Number(trouble?.effect === "holds" || trouble?.effect === "fills"));
      if (chain.places[at]?.readers.length === 0) away.inc({ stage }, Number(trouble?.isAway === true));
      for (const [field, value] of ownFields(stats)) {
        const own = value >= 0 ? known.get(field) : undefined;
        if (own) own.inc({ stage }, value);
        else other.inc({ stage, field }, value);
      }
    }
    return { headers: { "content-type": registry.contentType }, body: await registry.metrics() };
  };
}
