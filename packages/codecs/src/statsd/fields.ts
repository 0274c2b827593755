import { COLON, COMMA, HASH, T } from "../scan/ascii.js";
import { Cursor } from "../scan/cursor.js";
import { Members } from "../scan/scan.js";
import { Span, type Text } from "../scan/text.js";

/** Each kind of metric, and its code on the wire. */
export const TYPE_CODES = {
  counter: "c",
  gauge: "g",
  timer: "ms",
  histogram: "h",
  distribution: "d",
  set: "s",
} as const;

/** Adds `a:1,b` (DogStatsD) or `a=1,b=2` (Influx) to the tags that there are. */
export function addTags(
  tags: Members | undefined,
  line: Text,
  list: Span,
  separator: number,
): Members | undefined {
  for (const tag of line.split(list, COMMA)) {
    if (!tag.isEmpty) addPair((tags ??= new Members("add")), line, tag, separator);
  }
  return tags;
}

/** Adds the tags among a line's optional fields. */
export function addTagFields(tags: Members | undefined, line: Text, fields: Span[]): Members | undefined {
  for (const field of fields) {
    if (line.firstOf(field) === HASH) tags = addTags(tags, line, new Span(field.start + 1, field.end), COLON);
  }
  return tags;
}

/** The optional fields that are not tags. Unknown ones are kept too, as the protocol goes on growing. */
export function extensionsOf(line: Text, fields: Span[]): Members | undefined {
  let extensions: Members | undefined;
  for (const field of fields) {
    if (field.isEmpty || line.firstOf(field) === HASH) continue;
    extensions ??= new Members("add");
    const { start, end } = field;
    const cursor = new Cursor(line, start, end);
    if (cursor.take(T) && cursor.skipDigits() && cursor.ended)
      extensions.add(new Span(start, start + 1), new Span(start + 1, end));
    else addPair(extensions, line, field, COLON);
  }
  return extensions;
}

function addPair(members: Members, line: Text, { start, end }: Span, separator: number): void {
  const at = line.find(separator, start, end);
  members.add(new Span(start, at), new Span(Math.min(at + 1, end), end));
}
