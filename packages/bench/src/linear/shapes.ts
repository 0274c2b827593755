// Datagrams that would make a careless parser go over the same bytes again and again.

/** Makes a datagram of about `size` bytes. */
export type Shape = (size: number) => Buffer;

/** Each character is one byte. */
type Piece = string | ((index: number) => string);

export function filled(head: string, piece: Piece, tail = ""): Shape {
  return (size) => {
    let text = head;
    for (let index = 0; text.length < size; index++) text += typeof piece === "string" ? piece : piece(index);
    return Buffer.from(text + tail, "latin1");
  };
}

const nested =
  (open: string, close: string): Shape =>
  (size) => {
    const depth = Math.floor(size / (open + close).length);
    return Buffer.from(`${open.repeat(depth)}1${close.repeat(depth)}`);
  };

/** Half of the bytes are in a name that all the rest belongs to. */
const longName =
  (head: string, piece: Piece, tail = ""): Shape =>
  (size) =>
    filled(head + "n".repeat(size / 2), piece, tail)(size);

export const utf8 = (text: string): string => Buffer.from(text).toString("latin1");
/** All of one length, so that a large datagram has as many to a byte as a small one. */
export const name = (index: number): string => `k${index.toString(36).padStart(3, "0")}`;
/** Falling, and far apart. JavaScript puts such keys in rising order. */
const integer = (index: number): number => 999_999_999 - index * 9973;

const RFC_3164 = "<13>May 11 09:30:00 ";
const RFC_5424 = "<13>1 2026-05-11T09:30:00Z host app 1 - ";

const RUNS: Record<string, string> = {
  spaces: " ",
  letters: "a",
  words: "a ",
  digits: "1",
  zeros: "0",
  dots: "1.",
  "opening brackets": "[",
  "closing brackets": "]",
  "angle brackets": "<1",
  braces: "{",
  colons: ":",
  "words with colons": "a: ",
  pipes: "|",
  commas: ",",
  "equals signs": "=",
  quotes: '"',
  backslashes: "\\",
  "line feeds": "\n",
  "carriage returns": "\r",
  NULs: "\0",
  "text that is not ASCII": utf8("é接🔥\u2028"),
  "invalid UTF-8": "\xff\xe2\x82",
};

/** Each run is tried in each of these places. What follows it keeps it from being trimmed. */
const PLACES: Record<string, [head: string, tail: string]> = {
  alone: ["", "x"],
  "after a priority": ["<13>", "x"],
  "after a time": [RFC_3164, "x"],
  "after a counter": ["<13>51: edge: ", "x"],
  "after an octet count": ["9", " <13>x"],
  "among a firewall's pairs": ["<13>date=2026-05-11 time=09:30:00 a=", "x"],
  "between two encodings": [`${RFC_5424}[id a="${utf8("é")}`, '"] \xff'],
  "as a tag": [`${RFC_3164}host `, "x"],
  "as a message": [`${RFC_3164}host app[1]: `, "x"],
  "as a parameter's value": [`${RFC_5424}[id a="`, '"] x'],
  "as a metric's name": ["a", ":1|c"],
  "as a metric's value": ["a:1", "|c"],
  "as a metric's tags": ["a:1|c|#", "x"],
  "in a JSON array": ["[1", "]"],
  "in a JSON string": ['["', '"]'],
};

export const SHAPES: Readonly<Record<string, Shape>> = {
  ...Object.fromEntries(
    Object.entries(RUNS).flatMap(([run, piece]) =>
      Object.entries(PLACES).map(([place, [head, tail]]) => [`${run} ${place}`, filled(head, piece, tail)]),
    ),
  ),
  "blanks at the end": filled(`${RFC_3164}host app: x`, " \r\n"),
  "a time's long fraction": filled("<13>1 2026-05-11T09:30:00.", "1", "Z host app - - - x"),
  "many times": filled("<13>", "May 11 09:30:00 "),
  "unclosed process ids": filled(RFC_3164, "a[1"),

  "repeated elements": filled(RFC_5424, '[id a="1"]'),
  "distinct elements": filled(RFC_5424, (at) => `[${name(at)} a="1"]`),
  "integer-like elements": filled(RFC_5424, (at) => `[${integer(at)}]`),
  "repeated parameters": filled(`${RFC_5424}[id`, ' a="1"', "]"),
  "distinct parameters": filled(`${RFC_5424}[id`, (at) => ` ${name(at)}="1"`, "]"),
  "parameters that each come twice": filled(`${RFC_5424}[id`, (at) => ` ${name(at >> 1)}="1"`, "]"),
  "integer-like parameters": filled(`${RFC_5424}[id`, (at) => ` ${integer(at)}="1"`, "]"),
  "parameters of a long id": longName(`${RFC_5424}[`, (at) => ` ${name(at)}="1"`, "]"),
  "an unclosed element": filled(`${RFC_5424}[id`, (at) => ` ${name(at)}="1"`),
  "an unclosed last element": filled(RFC_5424, '[id a="1"]', "[id"),
  "an unclosed value": filled(`${RFC_5424}[id a="`, '\\"\\]'),

  "repeated tags": filled("a:1|c|#", "t:1,", "t"),
  "distinct tags": filled("a:1|c|#", (at) => `${name(at)}:1,`, "t"),
  "tags that each come twice": filled("a:1|c|#", (at) => `${name(at >> 1)}:1,`, "t"),
  "integer-like tags": filled("a:1|c|#", (at) => `${integer(at)},`, "t"),
  "repeated Influx tags": filled("a", ",t=1", ":1|c"),
  "distinct Influx tags": filled("a", (at) => `,${name(at)}=1`, ":1|c"),
  "many tag sections": filled("a:1|c", "|#t:1"),
  "distinct extensions": filled("a:1|c", (at) => `|${name(at)}:1`),
  "packed values": filled("a", ":1.5", "|d"),
  "many metrics of a long name": longName("", ":1|c"),
  "a StatsD event's line breaks": (size) =>
    filled(`_e{1,${size}}:a|`, "\\n")(size + `_e{1,${size}}:a|`.length),
  "a check's fields": filled("_sc|a|0", "|h:a", "|m:x"),

  "repeated JSON names": filled("{", '"a":1,', '"z":1}'),
  "distinct JSON names": filled("{", (at) => `"${name(at)}":1,`, '"z":1}'),
  "JSON names that each come twice": filled("{", (at) => `"${name(at >> 1)}":1,`, '"z":1}'),
  "escaped JSON names": filled("{", (at) => `"\\u0061${name(at)}":1,`, '"z":1}'),
  "integer-like JSON names": filled("{", (at) => `"${integer(at)}":1,`, '"z":1}'),
  "many small objects": filled("[", '{"a":1},', "1]"),
  "deep arrays": nested("[", "]"),
  "deep objects": nested('{"a":', "}"),
  "many arrays 100 deep": filled("[", `${"[".repeat(100)}${"]".repeat(100)},`, "1]"),
  "many large integers": filled("[", `${"9".repeat(20)},`, "1]"),
  "many integers of 900 digits": filled("[", `${"9".repeat(900)},`, "1]"),
  "a long fraction": filled("[0.", "3", "]"),
  "a long exponent": filled("[1e-", "0", "1]"),
  "lone surrogates": filled('["', "\\ud800", '"]'),
  "an unclosed JSON string": filled('["', '\\"'),

  "lines of text": filled("", "a\n"),
  "lines of text, then a metric": filled("", "a\n", "a:1|c"),
  "a metric, then lines of text": filled("a:1|c\n", "a\n"),
  "lines of metrics": filled("", "a:1|c\n"),
  "lines of metrics with no type": filled("", "a:1\n", "a:1|c"),
  "lines of JSON": filled("", "{}\n"),
  "lines that open an array": filled("", "[\n", "{}"),
  "lines that go on with an array": filled("", "[1],\n"),
  "lines that open a string": filled("", '["\n'),
  "lines of invalid UTF-8": filled("", "\xff:1|c\n"),
  "lines of metrics, the last invalid UTF-8": filled("", "a:1|c\n", "\xff"),
};
