// One table for each way to write tags. A row is a line, and the name, the tags and the values that it gives.
import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { StatsdMetric } from "../src/events.js";
import { createScanner, encodeStatsd, formatEvent, isScanned, parseStatsd } from "../src/index.js";
import { decode } from "./datagrams.js";

type Row = [line: string, name: string, tags: object | undefined, values: unknown[]];

const TABLES: Record<string, Row[]> = {
  Influx: [
    ["jobs,dc=ams,beta:3|c", "jobs", { dc: "ams", beta: "" }, [3]],
    ["views,page=/user/:name/posts/:n,dc=ams:1|c", "views", { page: "/user/:name/posts/:n", dc: "ams" }, [1]],
    ["get,url=http://a.test:8080/?q=1#top:31|ms", "get", { url: "http://a.test:8080/?q=1#top" }, [31]],
    ["open,db=10.1.1.1:5432:12|g", "open", { db: "10.1.1.1:5432" }, [12]],
    ["wait,db=10.1.1.1:5432:12|ms", "wait", { db: "10.1.1.1:5432" }, [12]],
    ["pulls,image=nginx:1.27:2|c", "pulls", { image: "nginx:1.27" }, [2]],
    ["ping,ip=fe80:::-4|h", "ping", { ip: "fe80::" }, [-4]],
    ["runs,why=late: retried,beta:1|c", "runs", { why: "late: retried", beta: "" }, [1]],
    ["wait,dc=ams:4:9.5:120|d", "wait", { dc: "ams" }, [4, 9.5, 120]],
    ["wait,dc=ams:12:9|ms", "wait", { dc: "ams" }, [12, 9]],
    ["wait,at=web:443:9|ms", "wait", { at: "web:443" }, [9]],
    ["wait,beta:4:9|d", "wait", { beta: "" }, [4, 9]],
    ["Users#show,dc=ams:1|c", "Users#show", { dc: "ams" }, [1]],
    ["jobs,ids=[1;a=2]:1|c", "jobs", { ids: "[1;a=2]" }, [1]],
  ],
  Librato: [
    ["jobs#dc=ams,tier=web:3|c", "jobs", { dc: "ams", tier: "web" }, [3]],
    ["jobs#dc=ams,:3|c", "jobs", { dc: "ams" }, [3]],
    ["Users#show#größe=1:3|c", "Users#show", { größe: "1" }, [3]],
    ["page views#dc=ams:3|c", "page views", { dc: "ams" }, [3]],
  ],
  Graphite: [
    ["disk.free;host=nas;mount=/srv:40|g", "disk.free", { host: "nas", mount: "/srv" }, [40]],
    ["binds;dn=cn=ada,o=lab;tls=:1|c", "binds", { dn: "cn=ada,o=lab", tls: "" }, [1]],
  ],
  SignalFx: [
    ["jobs.done[dc=ams,tier=web]:3|c", "jobs.done", { dc: "ams", tier: "web" }, [3]],
    ["jobs.[dc=ams]done:3|c", "jobs.done", { dc: "ams" }, [3]],
    ["[dc=ams]jobs.done:3|c", "jobs.done", { dc: "ams" }, [3]],
    ["jobs[beta,dc=ams]:3|c", "jobs", { beta: "", dc: "ams" }, [3]],
    ["é[a=1].ü[b=2],c=3:3|c", "é.ü", { a: "1", b: "2", c: "3" }, [3]],
    ["cpu[0].idle[dc=ams]:3|g", "cpu[0].idle", { dc: "ams" }, [3]],
    ["wait[db=[::1]:5432]:4:9|d", "wait", { db: "[::1]:5432" }, [4, 9]],
    ["seen[key=a:b]:c:d|s", "seen", { key: "a:b" }, ["c:d"]],
  ],
  "DogStatsD with a # on every tag": [
    ["jobs:3|c|@0.5|#dc:ams,#beta,#url:a#b", "jobs", { dc: "ams", beta: "", url: "a#b" }, [3]],
    ["jobs:3|c|##dc:ams,##room:#4,#", "jobs", { dc: "ams", "#room": "#4", "#": "" }, [3]],
  ],
  "a set, whose member can have colons too": [
    ["seen,dc=ams:10.0.0.1:80|s", "seen", { dc: "ams" }, ["10.0.0.1:80"]],
    ["seen,dc=ams:2001:db8::1|s", "seen", { dc: "ams" }, ["2001:db8::1"]],
    ["seen,dc=ams:user:42|s", "seen", { dc: "ams" }, ["user:42"]],
    ["seen,dc=ams:https://a.test/|s", "seen", { dc: "ams" }, ["https://a.test/"]],
    ["seen,dc=ams:ada,bob|s", "seen", { dc: "ams" }, ["ada,bob"]],
    ["seen,key=a:b,dc=ams:ada|s", "seen", { key: "a:b", dc: "ams" }, ["ada"]],
  ],
  "a name with no pairs":
    "Users#show c#.builds jobs# cpu[0].idle cell[2,3] list[] a;b a;=b a[b=1 b=1]a wait[le<=5] a=b"
      .split(" ")
      .map((name): Row => [`${name}:4:9|d`, name, undefined, [4, 9]]),
};

describe.each(Object.entries(TABLES))("%s", (_, rows) => {
  test.each(rows)("%s", (line, name, tags, values) => {
    for (const format of ["auto", "statsd"] as const) {
      const found = (decode(line, format) as StatsdMetric[]).map((event) => [
        event.name,
        event.tags,
        event.values,
      ]);
      expect(found).toEqual([[name, tags, values]]);
    }
  });
});

describe.each([",k=V", ",k=V,z=1", "#k=V", "#z=1,k=V", ";k=V", ";k=V;z=1", "[k=V]"])("in m%s", (form) => {
  test.each([
    "/shop/:item",
    "https://a.test",
    "redis://a.test:6379/0",
    "db:5432",
    "192.0.2.1:53",
    "::1",
    "2001:db8::7",
    "[2001:db8::7]:443",
    "09:30",
    "09:30:00",
    "2026-05-11T09:30:00+02:00",
    "Mail::Job",
  ])("the value %s keeps its colons with every type", (k) => {
    const head = `m${form.replace("V", k)}`;
    const event = { format: "statsd", name: "m", tags: form.includes("z") ? { k, z: "1" } : { k } };
    const rests = [":-2|c|@0.5:+3|g:7|s", ":5|g", ":1e3|ms", ":.5|h", ":8|d|#dc:a:b", ":ada|s", ":42|s"];
    expect(parseStatsd(rests.map((rest) => head + rest).join("\n"))).toEqual([
      { ...event, type: "counter", values: [-2], sampleRate: 0.5 },
      { ...event, type: "gauge", values: [3], delta: true },
      { ...event, type: "set", values: ["7"] },
      { ...event, type: "gauge", values: [5] },
      { ...event, type: "timer", values: [1000] },
      { ...event, type: "histogram", values: [0.5] },
      { ...event, type: "distribution", values: [8], tags: { ...event.tags, dc: "a:b" } },
      { ...event, type: "set", values: ["ada"] },
      { ...event, type: "set", values: ["42"] },
    ]);
  });
});

test("the DogStatsD tags of a line's last metric are not those of the others", () => {
  expect((parseStatsd("db;dc=ams:1|c:2|g|#dc:fra") as StatsdMetric[]).map(({ tags }) => tags)).toEqual([
    { dc: "ams" },
    { dc: ["ams", "fra"] },
  ]);
});

test("events and checks can have a # on every tag too", () => {
  const tags = { dc: "ams", beta: "" };
  expect(parseStatsd("_e{1,1}:a|b|#dc:ams,#beta\n_sc|db|0|#dc:ams,#beta")).toMatchObject([
    { tags },
    { tags },
  ]);
});

test.each(["#dc=ams:1|c", ";dc=ams:1|c", "[dc=ams]:1|c", ",,:1|c"])("%s has no name", (line) => {
  expect(parseStatsd(line)).toMatchObject([{ rejected: "the name is empty" }]);
});

test.each([
  "Done, status=ok: took:5|ms",
  "fetch failed [url=http://a.test]:1|c",
  "see ticket #id=7: waited:30|ms",
  "level=info,at=09:30:00,took=a:5|ms",
  "retrying; cause=timeout: attempt:3|c",
  "note: a,b=c:1|c",
])("%j is text, as its first colon is not a tag's", (message) => {
  expect(decode(message)).toMatchObject([{ format: "text", message }]);
});

const PIECES = [..."a é 1 , # ; [ ] = : / k=v ,, __proto__".split(" "), " "];
const punctuated = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 8 });

test("any name gives the same line directly as by way of its event", () => {
  const scan = createScanner({ format: "statsd" });
  const view = new DataView(new ArrayBuffer(4096));
  fc.assert(
    fc.property(punctuated, fc.constantFrom(":1|c", ":a|s", ":1|g:2|ms|#k:v,#a"), (head, rest) => {
      const packet = { data: Buffer.from(head + rest), address: { host: "::1", port: 1 }, receivedAt: 0 };
      for (const item of scan(packet).filter(isScanned))
        expect(Buffer.from(view.buffer, 0, item.writeTo(view, 0)).toString()).toBe(formatEvent(item));
    }),
    { seed: 21, numRuns: runs(3000) },
  );
});

describe("encodeStatsd", () => {
  test("gives back any name with no colon, comma or pair, and tags that open with #", () => {
    const word = punctuated.map((text) => text.replace(/[:,]/g, "#"));
    fc.assert(
      fc.property(word, word, word, punctuated, (name, first, second, member) => {
        const tags = { [first]: "1", [second]: "" };
        const event = {
          format: "statsd" as const,
          name: name.replaceAll("=", "-"),
          type: "set" as const,
          values: [member] as [string],
          tags,
        };
        expect(parseStatsd(encodeStatsd(event))).toEqual([event]);
      }),
      { seed: 22, numRuns: runs(3000) },
    );
  });

  test.each([
    ["Users#show", "Users#show:1|c"],
    ["cell[2,3]", "cell[2,3]:1|c"],
    ["jobs;dc=ams", "jobs;dc=ams:1|c"],
  ])("writes a name as it is: %s", (name, line) => {
    expect(encodeStatsd({ name, type: "counter", values: [1] })).toBe(line);
  });

  test.each(["a,b", "a,b=c", "a,", "a,,", ",", "a[b=1,c=2]"])("refuses the name %s", (name) => {
    expect(() => encodeStatsd({ name, type: "counter", values: [1] })).toThrow(/^name must be/);
  });
});
