import { runs } from "@gopipes/test-support/runs";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { SyslogEvent } from "../src/index.js";
import { decode } from "./datagrams.js";

const utf8 = (text) => Buffer.from(text);
const latin1 = (text) => Buffer.from(text, "latin1");

test.each(["<29>1 - nas smbd - - - ", "<29>Sep  8 10:20:30 nas smbd: ", ""])(
  "a message after %j that is cut at any byte is UTF-8 up to the cut",
  (header) => {
    const bytes = utf8(`${header}Жук€é😀x😀`);
    for (let end = header.length + 2; end <= bytes.length; end++)
      for (const terminator of ["", "\n"]) {
        const data = Buffer.concat([bytes.subarray(0, end), utf8(terminator)]);
        const loose = bytes.toString("utf8", header.length, end);
        const [{ message, raw }] = decode(data) as unknown as [SyslogEvent];
        expect({ message, raw }).toEqual({
          message: loose.replace("\ufffd", ""),
          raw: loose.endsWith("\ufffd") ? data.toString("base64") : undefined,
        });
      }
  },
);

test.each([
  [
    [utf8('<29>1 - höst - - - [u n="Åsa Ek"] '), latin1("café")],
    { hostname: "höst", structuredData: { u: { n: "Åsa Ek" } }, message: "café" },
  ],
  [
    [latin1('<29>1 - - - - - [u n="Åsa"] '), utf8("\ufeffcafé")],
    { structuredData: { u: { n: "Åsa" } }, message: "café" },
  ],
  [
    [utf8('<29>1 - - - - - [u a="é"'), latin1(' b="è"] x')],
    { structuredData: { u: { a: "é", b: "è" } }, message: "x" },
  ],
  [[utf8("<29>1 - - - - - - \ufeff"), latin1("façade")], { message: "façade" }],
  [
    [utf8("<29>Sep  8 10:20:30 höst äpp: "), latin1("façade")],
    { hostname: "höst", app: "äpp", message: "façade" },
  ],
  [[latin1("<29>shop: \x84ein Fuß\x93")], { app: "shop", message: "„ein Fuß“" }],
  [[utf8("<29>shop: ok 😀").subarray(0, -1)], { message: "ok" }],
  [[latin1("13 <29>shop: été")], { app: "shop", message: "été" }],
])("each part is judged alone: %#", (parts, fields) => {
  const data = Buffer.concat(parts);
  expect(decode(data)).toMatchObject([{ ...fields, raw: data.toString("base64") }]);
});

test("a message reads the same whatever the encoding of its header", () => {
  const byte = fc.constantFrom(0x20, 0x22, 0x61, 0x80, 0x93, 0xa9, 0xc3, 0xd0, 0xe2, 0xe9, 0xf0, 0xff);
  fc.assert(
    fc.property(fc.array(byte), fc.constantFrom(utf8, latin1), (bytes, encode) => {
      const after = (header) => decode(Buffer.concat([header, Buffer.from(bytes)]))[0] as SyslogEvent;
      expect(after(encode('<29>1 - - - - - [u n="Åsa"] '))).toMatchObject({
        structuredData: { u: { n: "Åsa" } },
        message: after(utf8("<29>1 - - - - - - ")).message,
      });
    }),
    { seed: 1, numRuns: runs(2000) },
  );
});
