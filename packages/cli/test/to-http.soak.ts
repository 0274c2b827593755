import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { serve } from "@gopipes/test-support/http-server";
import { installed } from "@gopipes/test-support/installed";
import { freePort } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { caughtUp, eventsIn, ingest, launch, tempPath } from "./command.js";
import { sendReliably } from "./reliable.js";

const syslog = (n: number) => `<38>Jun 14 15:16:01 gate sshd[19939]: session ${n} opened for user backup`;
const syslogs = (count: number, from = 0) => Array.from({ length: count }, (_, n) => syslog(from + n));

// The recipe of the docs.
const TABLE = `CREATE TABLE events (receivedAt DateTime, source String, hostname String, app String, severity String,
  message String) ENGINE = MergeTree ORDER BY receivedAt`;
const INSERT =
  "/?query=INSERT+INTO+events+FORMAT+JSONEachRow&input_format_skip_unknown_fields=1&date_time_input_format=best_effort";

async function clickHouse() {
  const [port, config] = [await freePort(), tempPath("config.xml")];
  const user =
    "<password/><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota>";
  writeFileSync(
    config,
    `<yandex>
      <logger><level>error</level><console>1</console></logger>
      <listen_host>127.0.0.1</listen_host><http_port>${port}</http_port>
      <path>${dirname(config)}/data/</path><mark_cache_size>100000000</mark_cache_size>
      <users_config>${config}</users_config><users><default>${user}</default></users>
      <profiles><default/></profiles><quotas><default/></quotas>
    </yandex>`,
  );
  launch("clickhouse-server", [`--config-file=${config}`], { cwd: dirname(config) });
  const url = `http://127.0.0.1:${port}`;
  const query = async (body: string) => (await (await fetch(url, { method: "POST", body })).text()).trim();
  await until(() => query("SELECT 1"));
  return { url, query };
}

describe.runIf(installed("clickhouse-server"))("ClickHouse", { timeout: 300_000 }, () => {
  test.each(["", "#gzip"])("stores 100,000 events through %j", async (options) => {
    const { url, query } = await clickHouse();
    expect(await query(TABLE)).toBe("");
    const service = await ingest([
      "--reliable",
      "--spool",
      tempPath("spool"),
      "--to",
      url + INSERT + options,
    ]);
    const start = performance.now();
    expect((await sendReliably(service.port, syslogs(100_000)).ended).code).toBe(0);
    await until(async () => expect(await query("SELECT count() FROM events")).toBe("100000"));
    console.log(`stored in ${Math.round(performance.now() - start)} ms`);
    expect((await service.stop()).code).toBe(0);
    const sound =
      "hostname = 'gate' AND app = 'sshd' AND severity = 'info' AND abs(receivedAt - now()) < 600";
    expect(await query(`SELECT count(), uniqExact(message) FROM events WHERE ${sound}`)).toBe(
      "100000\t100000",
    );
  });

  test("a mistyped query discards nothing", async () => {
    const { url } = await clickHouse();
    const service = await ingest(["--to", url + INSERT.replace("INSERT", "INSRT")]);
    await service.send(syslog(1));
    expect(await service.said("Syntax error")).toMatch(/waiting for .* 400 .*check the URL/);
  });

  test("a missing table costs nothing, and a row that it cannot parse is named", async () => {
    const { url, query } = await clickHouse();
    const rejects = tempPath("rejects");
    const service = await ingest(["--rejects", rejects, "--to", url + INSERT]);
    await service.send(syslog(1));
    await service.said("404 Not Found: Code: 60");
    await query(TABLE);
    await service.said("answers again");
    expect(await query("SELECT count() FROM events")).toBe("1");

    await query("DROP TABLE events");
    await query(TABLE.replace("source String", "source String, values String"));
    await service.send("jobs:3|c");
    await until(() =>
      expect(eventsIn(rejects)[0].rejected).toMatch(/400 Bad Request: .*Cannot parse JSON string/),
    );

    await query("DROP TABLE events");
    await query(TABLE.replace("severity String", "severity UInt8"));
    await service.send(syslog(2));
    expect(await service.said("key severity")).toMatch(/waiting for .* 500 .*Cannot parse input/);
  });
});

test.each([
  [["--reliable"], ""],
  [["--reliable"], "#batch=5000"],
  [["--reliable", "--spool"], ""],
  [["--reliable", "--spool"], "#batch=5000"],
])("behind %j, with %j, batches are not starved", { timeout: 300_000 }, async (flags, options) => {
  const { url, stored, posts } = await serve();
  const spool = flags.includes("--spool") ? [tempPath("spool")] : [];
  const service = await ingest([...flags, ...spool, "--to", url + options]);
  const start = performance.now();
  expect((await sendReliably(service.port, syslogs(100_000)).ended).code).toBe(0);
  await until(() => expect(stored.length).toBe(100_000));
  console.log(`${posts.length} requests, ${Math.round(1e8 / (performance.now() - start))} events a second`);
  expect(posts.length).toBeLessThan(1000);
});

test.runIf(process.platform === "linux").each([false, true])(
  "memory is flat while the server is away (spool: %s)",
  { timeout: 300_000 },
  async (spooled) => {
    const spool = spooled ? ["--spool", tempPath("spool"), "--spool-size", "20MB"] : [];
    const service = await ingest([...spool, "--to", `http://127.0.0.1:${await freePort()}#gzip`]);
    const peaks: number[] = [];
    for (let sent = 0; sent < 1_000_000;) {
      await service.send(...syslogs(1000, sent));
      sent += 1000;
      if (sent <= 30_000) await caughtUp(service.port);
      if (sent % 250_000 > 0) continue;
      const [, kibibytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${service.child.pid}/status`, "utf8"))!;
      peaks.push(Math.round((Number(kibibytes) * 1024) / 1e6));
    }
    console.log(`peak memory after each 250,000: ${peaks.join(", ")} MB`);
    expect((await service.said("ECONNREFUSED")).match(/waiting for/g)).toHaveLength(1);
    expect(peaks[3]).toBeLessThan(peaks[1]! * 1.15);
  },
);
