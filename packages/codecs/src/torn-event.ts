/**
 * Whether a text is the beginning of an event's line, and not the whole of it. Any other unfinished line in a
 * file may be someone's own.
 *
 * @example
 * FileAppendPipe.newWithPipeline(lines, "events.jsonl", { removeTornLine: isTornEvent });
 */
export function isTornEvent(text: string): boolean {
  if (text !== "{" && !text.startsWith('{"')) return false;
  try {
    JSON.parse(text);
    return false;
  } catch {
    return true;
  }
}
