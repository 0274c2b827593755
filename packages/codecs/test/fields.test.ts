import { describe, expect, test } from "vitest";
import { createDecoder, createScanner, encodeSyslog, parseFields, parseSyslog } from "../src/index.js";

const raw = String.raw;
const HEADER = "<13>May 11 09:30:00 nas shop[31]: ";
const CEF = "CEF:0|Acme|Wall|1.0|100|Port scan|7|";
const CEF_FIELDS = {
  cefVersion: "0",
  deviceVendor: "Acme",
  deviceProduct: "Wall",
  deviceVersion: "1.0",
  deviceEventClassId: "100",
  name: "Port scan",
  severity: "7",
};

/** Alone, and after each kind of header, where the message has to stay whole. */
function expectFields(message: string, fields: object | undefined) {
  expect(parseFields(message)).toEqual(fields);
  for (const header of [HEADER, '<13>1 - näs shop - - [a b="c"] ']) {
    const plain = parseSyslog(header + message);
    const parsed = parseSyslog(header + message, { parse: ["kv", "cef", "json"] });
    expect(parsed).toStrictEqual(fields === undefined ? plain : { ...plain, fields });
  }
}

describe("json", () => {
  test.each<[string, object]>([
    ['{"level":30,"req":{"ok":true,"tags":[null,1.5]}}', { level: 30, req: { ok: true, tags: [null, 1.5] } }],
    ['@cee:{"a":1}', { a: 1 }],
    ['@cee: {"a":1}', { a: 1 }],
    [' \t@cee:  { "a" : 1 } \r\n', { a: 1 }],
    ["{}", {}],
    ['{"é":"ü","id":-9007199254740993}', { é: "ü", id: -9007199254740993n }],
    [raw`{ "uri": "/a?b=\"c\"", "agent": "\u001B" }`, { uri: '/a?b="c"', agent: "\x1b" }],
    ['{"a":1,"a":2}', { a: 2 }],
    [`{"msg":"${CEF}a=1 b=2"}`, { msg: `${CEF}a=1 b=2` }],
  ])("%j gives its members", expectFields);

  test.each([
    '[{"a":1}]',
    '[1,"] a=1 b=2 "]',
    '"x a=1 b=2 "',
    "42",
    '{"a":1} and more',
    'sent {"a":"x b=1 c=2 "}',
    '{"msg":"cut a=1 b=2 sho',
    '@cee: {"msg":"cut a=1 b=2 sho',
    "@cee:",
    `${'{"a":'.repeat(129)}1${"}".repeat(129)}`,
  ])("%j has no fields", (message) => expectFields(message, undefined));
});

describe("kv", () => {
  // prettier-ignore
  test.each<[string, string, object]>([
    ["one pair", "status=200", { status: "200" }],
    ["logfmt", raw`level=info msg="a \"b\" c=d\n\\ \u00e9" err= took=1.5ms ok`, { level: "info", msg: 'a "b" c=d\n\\ é', err: "", took: "1.5ms" }],
    ["empty values", 'a= b="" c=', { a: "", b: "", c: "" }],
    ["only empty values", "a= b=", { a: "", b: "" }],
    ["a repeated name", "ip=a port=1 ip=b ip=c", { ip: ["a", "b", "c"], port: "1" }],
    ["names of all kinds", "größe=1\thttp.status-code=2 @v=3 a1[0]=4 7=5", { größe: "1", "http.status-code": "2", "@v": "3", "a1[0]": "4", 7: "5" }],
    ["a = in a value", "url=/a?b=1&c=2 key=YQ== dn=cn=a,dc=b", { url: "/a?b=1&c=2", key: "YQ==", dn: "cn=a,dc=b" }],
    ["a value that was cut short", 'a=1 msg="no sto b=2', { a: "1", msg: "no sto b=2" }],
    ["a value cut in an escape", 'a=1 msg="no\\', { a: "1", msg: "no\\" }],
    ["bare backslashes", raw`a="C:\Users\tom" b=C:\new`, { a: raw`C:\Users\tom`, b: raw`C:\new` }],
    ["single quotes", "user='it's me' n=1", { user: "it's me", n: "1" }],
    ["values in brackets", 'tags=[a b] req={"a": "} b=1"} n=1', { tags: "[a b]", req: '{"a": "} b=1"}', n: "1" }],
    ["a bracket that stays open", "range=[0,5) n=1", { range: "[0,5)", n: "1" }],
    ["commas alone", 'a=1,b=two words,c="x y=2"', { a: "1", b: "two words", c: "x y=2" }],
    ["semicolons", "a=1; b=2;", { a: "1", b: "2" }],
    ["CEF in a value", `at=warn line="${CEF}a=1"`, { at: "warn", line: `${CEF}a=1` }],
    ["iptables", "[ 12.5] [UFW BLOCK] IN=eth0 OUT= SRC=192.0.2.4 DF PROTO=TCP SYN URGP=0 ", { IN: "eth0", OUT: "", SRC: "192.0.2.4", PROTO: "TCP", URGP: "0" }],
    ["iptables, with the packet that an ICMP error quotes", "SRC=a PROTO=ICMP [SRC=b PROTO=UDP ] MTU=9", { SRC: "a", PROTO: "ICMP", MTU: "9" }],
    ["sudo", "  ada : TTY=pts/0 ; PWD=/my files ; USER=root ; COMMAND=/bin/env A=1 ls ; id", { TTY: "pts/0", PWD: "/my files", USER: "root", COMMAND: "/bin/env A=1 ls ; id" }],
    ["sudo's refusal", "ada : user NOT in sudoers ; PWD=/my files ; COMMAND=/bin/ls -l", { PWD: "/my files", COMMAND: "/bin/ls -l" }],
    ["PAM", "pam_unix(sshd:auth): authentication failure; logname= uid=0 rhost=192.0.2.4  user=root", { logname: "", uid: "0", rhost: "192.0.2.4", user: "root" }],
    ["Postfix", "4F9D1: to=<a@b>, relay=mx[192.0.2.4]:25, delays=0.1/0, status=sent (250 OK id=1a)", { to: "<a@b>", relay: "mx[192.0.2.4]:25", delays: "0.1/0", status: "sent" }],
    ["auditd", `type=USER_START msg=audit(1.2:3): pid=1 msg='op=PAM:session_open acct="root" res=success'\x1dUID="root"`, { type: "USER_START", msg: "audit(1.2:3):", pid: "1", op: "PAM:session_open", acct: "root", res: "success", UID: "root" }],
    ["FortiGate", 'logid="0000000013" eventtime=1778491800000000001 srcip=192.0.2.4 srccountry="New Zealand"', { logid: "0000000013", eventtime: "1778491800000000001", srcip: "192.0.2.4", srccountry: "New Zealand" }],
    ["Sophos", 'device="SFW" time=09:30:00 log_component="Firewall Rule" user_name="" tran_src_ip= port=0', { device: "SFW", time: "09:30:00", log_component: "Firewall Rule", user_name: "", tran_src_ip: "", port: "0" }],
    ["SonicWall", 'id=firewall time="2026-05-11 09:30:00 UTC" src=192.0.2.4:80:X0 rule="7 (LAN->WAN)"', { id: "firewall", time: "2026-05-11 09:30:00 UTC", src: "192.0.2.4:80:X0", rule: "7 (LAN->WAN)" }],
    ["Check Point", raw`time=17|product=Threat Emulation|sic=cn\=gw,o\=lab|src=192.0.2.4|`, { time: "17", product: "Threat Emulation", sic: "cn=gw,o=lab", src: "192.0.2.4" }],
    ["F5", 'unit="lb1",request="GET /?a=1 b=2",status="blocked"', { unit: "lb1", request: "GET /?a=1 b=2", status: "blocked" }],
  ])("%s", (_, message, fields) => expectFields(message, fields));

  test.each([
    "",
    "disk is full",
    "set x=1 failed",
    "retries=3 was not enough",
    "GET /search?q=a&page=2 took 3 ms",
    "see https://example.com/?a=1 and https://example.com/?b=2",
    "YWJjZGU=",
    "dGVzdA==",
    "keys YWJjZGU= and ZGVmZ2g= differ from dGVzdA==",
    "a == b, c = d, e==f, g!=h and i<=j",
    "===== done =====",
    "bind failed for cn=admin,dc=example,dc=com",
    "running tar --level=1 --file=a.tar",
    "session opened for user root(uid=0) by (uid=0)",
    "(root) CMD (env A=1 B=2 backup)",
    "saved User(id=1, age=2, rank=3)",
    'cannot run "env A=1 B=2 backup"',
  ])("the prose %j has no fields", (message) => expectFields(message, undefined));
});

describe("cef", () => {
  // prettier-ignore
  test.each<[string, string, object]>([
    ["no extension", CEF, {}],
    ["no last bar", CEF.slice(0, -1), {}],
    ["a space before the version", `${CEF.replace(":", ": ")}a=1`, { a: "1" }],
    ["text before it", `May 11 09:30:00 relay: ${CEF}a=1`, { a: "1" }],
    ["escapes in the header", raw`CEF:1.2|A\|B|C\\||a=b|n|Low|`, { cefVersion: "1.2", deviceVendor: "A|B", deviceProduct: "C\\", deviceVersion: "", deviceEventClassId: "a=b", name: "n", severity: "Low" }],
    ["spaces in values", `${CEF} msg=a scan was seen  cs1= rt=May 11 2026 `, { msg: "a scan was seen ", cs1: "", rt: "May 11 2026" }],
    ["escapes in values", raw`${CEF}msg=a b\=c\r\nd\\n e=\\ f=1`, { msg: "a b=c\r\nd\\n", e: "\\", f: "1" }],
    ["= and | that are not escaped", `${CEF}request=http://a/?b=1&c=2 key=YQ== msg=a | b = c YQ== n=`, { request: "http://a/?b=1&c=2", key: "YQ==", msg: "a | b = c YQ==", n: "" }],
    ["bare backslashes", raw`${CEF}filePath=C:\Windows\notepad.exe a\=b`, { filePath: raw`C:\Windows\notepad.exe a=b` }],
    ["vendors' names", `${CEF}ad.user-id=1 ad.list[0]=2 a=3 a=4`, { "ad.user-id": "1", "ad.list[0]": "2", a: ["3", "4"] }],
    ["a name that the header has", `${CEF}name=ada severity=high`, { "extension.name": "ada", "extension.severity": "high" }],
    ["an extension of words", `${CEF}nothing more`, {}],
  ])("%s", (_, message, fields) => expectFields(message, { ...CEF_FIELDS, ...fields }));

  test.each([
    "CEF:0|Acme|Wall|1.0|100|Port",
    "CEF:0|Acme|Wall|1.0|100|Port scan|",
    "CEF:0|Acme|Wall|1.0|100|Port scan|a=1 b=2 c=3",
    "CEF: is a format",
    `UNI${CEF}`,
  ])("%j has no fields", (message) => expectFields(message, undefined));
});

test("a form that is not asked for gives no fields, and is not taken for another", () => {
  const messages = { json: '{"a":"x b=1 c=2 "}', kv: "a=1 b=2", cef: `${CEF}a=1 b=2 c=3` };
  for (const parser of ["json", "kv", "cef"] as const) {
    const fitting = Object.values(messages).filter((message) => parseFields(message, [parser]));
    expect(fitting).toEqual([messages[parser]]);
  }
  expect(parseFields(messages.kv, [])).toBeUndefined();
});

test.each([
  '{"__proto__":"a","constructor":"b","toJSON":"c"}',
  "__proto__=a constructor=b toJSON=c",
  `${CEF}__proto__=a constructor=b toJSON=c`,
])("the names in %j stay data", (message) => {
  const fields = parseFields(Buffer.from(message))!;
  expect(Object.getPrototypeOf(fields)).toBe(Object.prototype);
  expect(Object.entries(fields).slice(-3).flat()).toEqual([
    "__proto__",
    "a",
    "constructor",
    "b",
    "toJSON",
    "c",
  ]);
});

test("only syslog events get fields", () => {
  expect(parseSyslog("a=1 b=2", { parse: ["kv"] })).toStrictEqual({ format: "text", message: "a=1 b=2" });
});

test("an event with fields is encoded as it is without them, so they come back", () => {
  const event = parseSyslog(`${HEADER}{"id":9007199254740993}`, { parse: ["json"] });
  expect(event).toHaveProperty("fields.id", 9007199254740993n);
  expect(parseSyslog(encodeSyslog(event), { parse: ["json"] })).toStrictEqual(event);
});

test.each([
  ["json", "'json'"],
  [["json,kv"], "[ 'json,kv' ]"],
  [["kv", "xml"], "[ 'kv', 'xml' ]"],
  [true, "true"],
])("parse: %j throws, with the value", (value, seen) => {
  const parse = value as never;
  const error = new RangeError(`parse must be an array with any of json, kv, cef, got ${seen}`);
  expect(() => createDecoder({ parse })).toThrow(error);
  expect(() => createScanner({ parse })).toThrow(error);
  expect(() => parseSyslog("", { parse })).toThrow(error);
  expect(() => parseFields("", parse)).toThrow(error);
});

test("CEF is read after a relay has taken its mark for the app", () => {
  const fieldsOf = (header: string) => parseSyslog(`${header}${CEF.slice(4)}a=1`, { parse: ["cef"] });
  for (const header of ["<13>1 - gw CEF - - - ", "<13>1 - gw CEF - - -  ", "<13>May 11 09:30:00 gw CEF: "])
    expect(fieldsOf(header)).toHaveProperty("fields", { ...CEF_FIELDS, a: "1" });
  expect(fieldsOf("<13>1 - gw shop - - - ")).not.toHaveProperty("fields");
});
