// A series' key: its type's first letter, and then each text after a mark and its length, so that none can pass for a
// separator. It is all that a series keeps of its name and tags. Those were cut from a datagram, and would keep it in memory.
import type { MetricType, Tags } from "./events.js";
import type { Tag } from "./tags.js";

const [TAG, VALUE, REPEAT] = [";", "=", ","];

/** Equal only for one series. */
export function seriesKey(type: MetricType, name: string, tags: readonly Tag[]): string {
  const parts = [type[0]!, lengthOf(name), name];
  for (const [tag, values] of tags) {
    parts.push(TAG, lengthOf(tag), tag);
    values.forEach((value, at) => parts.push(at === 0 ? VALUE : REPEAT, lengthOf(value), value));
  }
  return parts.join("");
}

export function nameIn(key: string): string {
  return textAt(key, 0);
}

/** A new object at each call. */
export function tagsIn(key: string): Tags | undefined {
  let tags: Tags | undefined;
  let tag = "";
  for (let at = after(key, 0); at < key.length; at = after(key, at)) {
    const text = textAt(key, at);
    tags ??= {};
    if (key[at] === TAG) tag = text;
    else if (key[at] === REPEAT) {
      const earlier = tags[tag]!;
      if (typeof earlier === "string") tags[tag] = [earlier, text];
      else earlier.push(text);
    }
    // Assignment would change the prototype.
    else if (tag === "__proto__") tags = { ...tags, [tag]: text };
    else tags[tag] = text;
  }
  return tags;
}

/** The length as two characters: its high byte and its low one. */
function lengthOf({ length }: string): string {
  return String.fromCharCode(length >> 8, length & 0xff);
}

function after(key: string, mark: number): number {
  return mark + 3 + (key.charCodeAt(mark + 1) << 8) + key.charCodeAt(mark + 2);
}

function textAt(key: string, mark: number): string {
  return key.slice(mark + 3, after(key, mark));
}
