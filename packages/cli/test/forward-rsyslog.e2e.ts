// The real rsyslogd receives from us, by imtcp.
import { existsSync } from "node:fs";
import { certificates } from "@gopipes/test-support/certificates";
import { installed } from "@gopipes/test-support/installed";
import { freePort } from "@gopipes/test-support/servers";
import { until } from "@gopipes/test-support/until";
import { describe, expect, test } from "vitest";
import { eventsIn, ingest, numbered, tempPath } from "./command.js";
import { timesSaid } from "./forward.js";
import { rsyslog } from "./rsyslog.js";

const PROPERTIES = ["pri-text", "hostname", "app-name", "procid", "msgid", "structured-data", "msg"];

describe.runIf(installed("rsyslogd", "openssl"))("to rsyslog", () => {
  const { pem, key } = certificates();

  /** With `auth` it speaks TLS. `start` may be called again after a stop. */
  async function receiver(auth?: "anon" | "x509/certvalid") {
    const [port, file] = [await freePort(), tempPath("heard.jsonl")];
    const driver = auth
      ? `StreamDriver.Name="gtls" StreamDriver.Mode="1" StreamDriver.AuthMode="${auth}"`
      : "";
    const rules = `
      module(load="imtcp" ${driver})
      template(name="fields" type="list" option.jsonf="on") {
        property(outname="time" name="timereported" dateFormat="rfc3339" format="jsonf")
        ${PROPERTIES.map((name) => `property(outname="${name}" name="${name}" format="jsonf")`).join("\n")}
      }
      ruleset(name="heard") { action(type="omfile" file="${file}" template="fields") }
      input(type="imtcp" address="127.0.0.1" port="${port}" ruleset="heard")`;
    const start = () =>
      rsyslog(rules, auth && { tls: { ca: pem("ca"), cert: pem("server"), key: key("server") } });
    const heard = (count: number) =>
      until(() => {
        const events = existsSync(file) ? eventsIn(file) : [];
        expect(events).toHaveLength(count);
        return events;
      });
    return { origin: `${auth ? "tls" : "tcp"}://127.0.0.1:${port}`, daemon: await start(), start, heard };
  }

  const ours = (name: "client" | "foreign") => `&ca=${pem("ca")}&cert=${pem(name)}&key=${key(name)}`;

  test.each([
    ["TCP", undefined],
    ["TLS", "anon"],
    ["TLS with our certificate", "x509/certvalid"],
  ] as const)("over %s, it reads the same fields in both framings", async (_, auth) => {
    const { origin, heard } = await receiver(auth);
    const security = auth === "anon" ? `&ca=${pem("ca")}` : auth ? ours("client") : "";
    const to = (framing: string) => ["--to", `${origin}?format=syslog&framing=${framing}${security}`];
    const service = await ingest([...to("counted"), ...to("newline"), "--timezone", "UTC"]);
    await service.send(
      '<165>1 2025-09-08T10:20:30.5Z nas smbd 31 ID7 [a@1 x="\\]"] café\n<13>forged',
      "<38>Sep  8 2025 10:20:31 sshd[9]: opened",
    );
    const shared = { msgid: "-", "structured-data": "-" };
    const modern = {
      time: "2025-09-08T10:20:30.5Z",
      "pri-text": "local4.notice",
      hostname: "nas",
      procid: "31",
    };
    const old = { time: "2025-09-08T10:20:31Z", "pri-text": "auth.info", hostname: "127.0.0.1", procid: "9" };
    const expected = [
      {
        ...modern,
        "app-name": "smbd",
        msgid: "ID7",
        "structured-data": '[a@1 x="\\]"]',
        msg: "café#012<13>forged",
      },
      { ...old, ...shared, "app-name": "sshd", msg: "opened" },
    ];
    const events = (await heard(4)).sort((a, b) => a.time.localeCompare(b.time));
    expect(events).toEqual(expected.flatMap((event) => [event, event]));
    expect(await service.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining("warning") });
  });

  test.each(["no", "a foreign"])(
    "its refusal of %s certificate is one line, and the spool keeps all",
    async (kind) => {
      const { origin, daemon, heard } = await receiver("x509/certvalid");
      const flags = ["--spool", tempPath("spool"), "--shutdown-timeout", "2s", "--to"];
      const wrong = await ingest([
        ...flags,
        `${origin}?format=syslog${kind === "no" ? `&ca=${pem("ca")}` : ours("foreign")}`,
      ]);
      await wrong.send(...numbered(20));
      await wrong.said('check the options "cert" and "key"');
      const { stderr } = await wrong.stop();
      expect(timesSaid(stderr, '"cert"')).toBe(1);
      expect(stderr).not.toContain("connected to");
      expect(stderr).toContain("left for the next run 20");

      await ingest([...flags, `${origin}?format=syslog${ours("client")}`]);
      expect((await heard(20)).map(({ msg }) => msg)).toEqual(numbered(20));
      await daemon.stop();
    },
  );

  test("behind --spool, nothing is missing or repeated when it is stopped and started again", async () => {
    const { origin, daemon, start, heard } = await receiver("x509/certvalid");
    const service = await ingest([
      "--metrics=127.0.0.1:0",
      "--spool",
      tempPath("spool"),
      "--to",
      `${origin}?format=syslog${ours("client")}`,
    ]);
    await service.send(...numbered(100));
    await heard(100);
    // A write that the service has not yet seen end would be sent again. Once it has answered a request, it has.
    await fetch(new URL("healthz", /^metrics on (\S+)/m.exec(await service.said("metrics on"))![1]));
    await daemon.stop();
    await service.said("may be lost");
    await service.send(...numbered(100, 100));
    await start();
    expect((await heard(200)).map(({ msg }) => msg)).toEqual(numbered(200));
    const { code, stderr } = await service.stop();
    expect([code, timesSaid(stderr, `connected to ${origin}`)]).toEqual([0, 2]);
  });
});
