// The worst for the tags in a StatsD name.
import { filled, type Shape } from "./shapes.js";

export const STATSD_SHAPES: Readonly<Record<string, Shape>> = {
  "openers with no pair": filled("a", "#b;c[", ":1|c"),
  "unclosed lists of tags": filled("a", "[b=", ":1|c"),
  "brackets in an unclosed list of tags": filled("a[b=", "[]", ":1|c"),
  "brackets with no pair": filled("a", "[1,2]", ":1|c"),
  "a list of bare tags in brackets": filled("a[", "b,", "c=1]:1|c"),
  "lists of tags between the parts of a name": filled("", "\xc3\xa9[b=1]", ":1|c"),
  "tags with colons": filled("a", ";b=c:d", ":1|c"),
  "tags with colons, in prose": filled("a b", ",c=d:e", ":1|c"),
  "a tag of colons, in a set": filled("a#b=", "c:", "d|s"),
  "a long tag, in a set": filled("a#b=", "1", ":x:y|s"),
  "blanks after a sample rate": filled("a:1|c|@1", " "),
};
