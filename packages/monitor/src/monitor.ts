/// <reference lib="esnext.disposable" preserve="true" />
import { type Clock, systemClock } from "@gopipes/channel";
import type { Report } from "@gopipes/core";
import { checkChoice, checkClock, checkFunction, checkObject, refuse } from "@gopipes/core/author";
import { Chain } from "./chain.js";
import { History } from "./history.js";
import { checkAllowedHosts } from "./hosts.js";
import { checkMetricsPages, createMetrics } from "./metrics.js";
import { renderPage } from "./page/page.js";
import { checkListen, type Reply, serve } from "./server.js";

/** Any pipe, a sink included. */
export interface Monitored {
  report(): Report;
}

export interface MonitorOptions {
  /** `HOST:PORT`, or a port alone, which is on loopback. Port 0 picks a free one. The default is 9464. */
  readonly listen?: string | number | undefined;
  /**
   * Names that a request's `Host` may have, beside `localhost`, the host in `listen` and the server's own
   * addresses. Any other gets a 403. Without this option, a server that is not on loopback answers to any name.
   */
  readonly allowedHosts?: readonly string[] | undefined;
  /** `"graph"` also watches the side branches that are there by now. The default is `"chain"`. */
  readonly scope?: "chain" | "graph" | undefined;
  /** For a failure outside the pipes: once it returns `true`, the chain counts as failed. */
  readonly hasFailed?: (() => boolean) | undefined;
  /** Further metrics, in Prometheus's text format. `{ shop: () => text }` is served at `/metrics/shop`. */
  readonly metricsPages?: Readonly<Record<string, () => string | Promise<string>>> | undefined;
  /** Times the samples that the page draws. */
  readonly clock?: Clock | undefined;
}

export interface Monitor extends AsyncDisposable {
  /** `http://HOST:PORT`, with the port that was bound. */
  readonly url: string;
  /** Stops sampling, and closes the port and every connection. The chain goes on. It can be called twice. */
  close(): Promise<void>;
}

const DEFAULT_PORT = 9464;

/**
 * Serves a live page at `/`, Prometheus metrics at `/metrics` and a health check at `/healthz`, for the
 * chain that ends in `last`, until it is closed. For a chain that forks, give the last pipe of each branch,
 * or `scope: "graph"`.
 *
 * @example
 * const server = await monitor(sink, { listen: "127.0.0.1:9464" });
 * await sink.done.finally(() => server.close());
 */
export async function monitor(
  last: Monitored | readonly Monitored[],
  options: MonitorOptions = {},
): Promise<Monitor> {
  const {
    listen = DEFAULT_PORT,
    scope = "chain",
    hasFailed = () => false,
    clock = systemClock,
  } = checkObject("monitor options", options);
  const address = checkListen(listen);
  const allowedHosts = checkAllowedHosts(options.allowedHosts);
  const lasts = [last].flat();
  if (lasts.length === 0) refuse("monitor last", "a pipe, or an array of one or more", last);
  const chain = new Chain(
    lasts,
    checkChoice("monitor scope", scope, ["chain", "graph"]),
    checkFunction("monitor hasFailed", hasFailed),
  );
  const history = new History(chain, checkClock("monitor clock", clock));
  const scrape = createMetrics(chain, history);

  const routes = {
    "/": () => renderPage(chain, history),
    "/metrics": scrape,
    ...checkMetricsPages(options.metricsPages),
    "/healthz": () => checkHealth(chain),
  };
  const server = await serve(address, routes, { allowedHosts });
  const stopSampling = history.start();
  const close = (): Promise<void> => {
    stopSampling();
    return server.close();
  };
  return { url: server.url, close, [Symbol.asyncDispose]: close };
}

/** A failure's message is left out, as it can quote an item. */
function checkHealth({ state }: Chain): Reply {
  return { status: state === "running" ? 200 : 503, body: `${state}\n` };
}
