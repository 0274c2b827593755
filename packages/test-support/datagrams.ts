import fc from "fast-check";

const WELL_FORMED = [
  '<29>1 2025-09-08T10:20:30.5+02:00 nas smbd 31 ID [a@1 x="1" x="\\]"] up',
  "<29>Sep  8 10:20:30 nas smbd[31]: up",
  "<29>904: edge: *Sep  8 2025 10:20:30.1 CET: %FAN-5-OK: up",
  "wait,dc=ams:8:9|ms|@0.5|#a:b,c|T17\nheat:-1|g:u|s",
  "_e{2,4}:up|text|p:low|#a\n_sc|db|1|#a|m:slow",
  "<29>Sep  8 10:20:30 h\xc3\xb6st \xc3\xa4pp: \xd8\x9c \xd0\x96 \xe2\x82\xac \xf0\x9f\x98\x80 \xc2\x85\x7f",
  '<29>1 - - - - - [a x="1"][b 2="y" 1="z"][a y="\xc3\xa9"] \xef\xbb\xbfup',
  '{"b": 1.50, "a": {"x": -0, "y": 1e21}, "c": "\\/", "\\u0062": [], "a": {}, "7": 0.000001}',
  '{"a":[1,-2.5e3,"\\u00e9",null,18446744073709551617]}\n[true]',
];

/** Random bytes, and real datagrams with parts cut out or replaced, which get further into a parser. */
export const datagramsLike = (...more: string[]) =>
  fc.oneof(
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 200 }) },
    {
      weight: 9,
      arbitrary: fc
        .tuple(
          fc.oneof(
            { weight: 3, arbitrary: fc.constantFrom(...WELL_FORMED) },
            ...(more.length ? [fc.constantFrom(...more)] : []),
          ),
          fc.array(
            fc.tuple(
              fc.nat(),
              fc.nat(6),
              fc.constantFrom("", "__proto__", "\xe2\x80\xae", ...' \n\r\0\x1b\x9b-:|,#@"\\[]{09'.split("")),
            ),
            { maxLength: 4 },
          ),
        )
        .map(([text, edits]) => {
          for (const [seed, cut, insert] of edits) {
            const at = seed % (text.length + 1);
            text = text.slice(0, at) + insert + text.slice(at + cut);
          }
          return Buffer.from(text, "latin1");
        }),
    },
  );
