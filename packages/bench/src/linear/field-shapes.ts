// Syslog messages that would make a careless reader of their fields go over the same bytes again and again.
import { filled, name, type Shape, utf8 } from "./shapes.js";

const HEADER = "<13>May 11 09:30:00 host app[1]: ";
const CEF = `${HEADER}CEF:0|a|b|c|d|e|f|`;

const RUNS: Record<string, Parameters<typeof filled>[1]> = {
  "repeated pairs": " a=1",
  "distinct pairs": (at) => ` ${name(at)}=1`,
  "pairs with escapes, not in ASCII": (at) => utf8(` é${name(at)}="é\\n"`),
  "pairs with a name of CEF's header": utf8(" name=é"),
  "pairs with only commas between": ",a=1",
  "pairs with open brackets": " a=( [b",
  "pairs inside pairs": " msg='a=1",
  "quotes that close nothing": ' a="b',
  "names with no value": " a[1 ; b,c|d",
  "one long name": "a",
  "equals signs": "a=",
  backslashes: "\\",
};

const PLACES: Record<string, string> = {
  "after a pair": `${HEADER}a=1`,
  "after sudo's pairs": `${HEADER}a=1 ; b=1`,
  "in a CEF extension": `${CEF}a=1`,
};

export const FIELD_SHAPES: Readonly<Record<string, Shape>> = {
  ...Object.fromEntries(
    Object.entries(RUNS).flatMap(([run, piece]) =>
      Object.entries(PLACES).map(([place, head]) => [`${run} ${place}`, filled(head, piece, "x")]),
    ),
  ),
  "CEF marks": filled(HEADER, "CEF: 1 "),
  "an unfinished CEF header": filled(`${HEADER}CEF:0|`, "\\|"),
  "a message of JSON members": filled(`${HEADER}@cee: {`, (at) => utf8(`"${name(at)}": "é\\n",`), '"z":1}'),
  "a message of large integers": filled(`${HEADER}{"a":[`, `${"9".repeat(20)},`, "1]}"),
  "a message of objects whose names look alike": filled(
    `${HEADER}{"a":[`,
    `{${Array.from({ length: 100 }, (_, at) => `"${name(at)}z":1`).join()}},`,
    "1]}",
  ),
};
