// What --aggregate gives, as real time-series databases read it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { installed } from "@gopipes/test-support/installed";
import { freePort, TestServer } from "@gopipes/test-support/servers";
import { expect, test, vi } from "vitest";
import { ingest } from "./command.js";

const TIMINGS = Array.from({ length: 1000 }, (_, n) => `web.took:${n + 1}|ms|#route:/cart`).join("\n");
const HITS = "web.hits:1|c|@0.1|#env:prod\nweb.hits:5|c|#env:prod";
const AWKWARD = 'odd name;:1|g|#name:x,quantile:1,note:a b;c=d"} 5,canary';

/** Waits until an instant query gives exactly these labels and values. */
const answers = (url: string, query: string, expected: [labels: object, value: unknown][]) =>
  vi.waitFor(
    async () => {
      const search = new URLSearchParams({ query, nocache: "1" }).toString();
      const { data } = (await (await fetch(`${url}/api/v1/query?${search}`)).json()) as {
        data: { result: { metric: object; value: [number, string] }[] };
      };
      expect(data.result.map(({ metric, value }) => [metric, Number(value[1])])).toEqual(expected);
    },
    { timeout: 60_000, interval: 250 },
  );

const near = (value: number) => expect.toSatisfy((found: number) => Math.abs(found / value - 1) < 0.02);

test.runIf(installed("victoria-metrics"))(
  "VictoriaMetrics answers a query on what graphite:// sent",
  async () => {
    const graphite = `127.0.0.1:${await freePort()}`;
    await using server = await TestServer.start({
      program: "victoria-metrics",
      scheme: "http",
      ready: /starting http server/,
      args: (port, dir) => [
        `-httpListenAddr=127.0.0.1:${port}`,
        `-graphiteListenAddr=${graphite}`,
        `-storageDataPath=${dir}`,
        "-search.latencyOffset=1s",
      ],
    });
    const service = await ingest(["--aggregate=1s", `--to=graphite://${graphite}`, "--out=-"]);
    await service.send([HITS, TIMINGS, AWKWARD].join("\n"));
    await service.printed(3);
    await service.send(HITS);
    expect(await service.stop()).toMatchObject({ code: 0 });

    await answers(server.url, 'sum by (env) (sum_over_time({__name__="web.hits"}[5m]))', [
      [{ env: "prod" }, 30],
    ]);
    await answers(server.url, 'last_over_time({__name__="web.took.p99"}[5m])', [
      [{ __name__: "web.took.p99", route: "/cart" }, near(990)],
    ]);
    await answers(server.url, 'last_over_time({canary!=""}[5m])', [
      [{ __name__: "odd%20name%3B", _name: "x", canary: "_", note: "a%20b%3Bc=d%22}%205", quantile: "1" }, 1],
    ]);
  },
);

test.runIf(installed("prometheus"))("Prometheus scrapes /metrics/statsd, and answers a query", async () => {
  const instance = `127.0.0.1:${await freePort()}`;
  const service = await ingest(["--aggregate=1s", `--metrics=${instance}`]);
  const job = {
    job_name: "statsd",
    metrics_path: "/metrics/statsd",
    static_configs: [{ targets: [instance] }],
  };
  await using server = await TestServer.start({
    program: "prometheus",
    scheme: "http",
    ready: /Server is ready/,
    args(port, dir) {
      const config = join(dir, "prometheus.yml");
      writeFileSync(config, JSON.stringify({ global: { scrape_interval: "1s" }, scrape_configs: [job] }));
      return [
        `--config.file=${config}`,
        `--storage.tsdb.path=${dir}/data`,
        `--web.listen-address=127.0.0.1:${port}`,
      ];
    },
  });
  await service.send([HITS, TIMINGS, AWKWARD, "up:0|g", "web.took.sum:1|g", "web.took:1|g"].join("\n"));
  await service.printed(6);
  await service.send(HITS);

  await answers(server.url, "sum by (env) (web_hits_total)", [[{ env: "prod" }, 30]]);
  await answers(server.url, 'sum(web_took{quantile="0.99"})', [[{}, near(990)]]);
  await answers(server.url, "sum(web_took_sum / web_took_count)", [[{}, 500.5]]);
  await answers(server.url, "sum without (job, instance) (odd_name_)", [
    [{ name: "x", canary: "_", note: 'a b;c=d"} 5', tag_quantile: "1" }, 1],
  ]);
  await answers(server.url, "sum(up)", [[{}, 1]]);
});
