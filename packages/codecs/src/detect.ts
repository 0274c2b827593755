import { isIndentedDocument, opensContainer, scanDocument } from "./json/parse.js";
import { afterBlanks } from "./json/scanner.js";
import { type Scan, scanText } from "./scan/scan.js";
import type { Text } from "./scan/text.js";
import { scanStatsdLine } from "./statsd/parse.js";

/** Scans a datagram that is not syslog. It is split into lines only if some line is JSON or StatsD. */
export function detect(text: Text): Scan[] {
  const document = asJson(text, afterBlanks(text, text.start));
  if (document !== undefined) return document;
  if (isIndentedDocument(text)) return [scanText(text)];

  const scans: Scan[] = [];
  for (const line of text.lines())
    for (const scan of asJson(line, line.start) ?? asStatsd(line) ?? [scanText(line)]) scans.push(scan);
  return scans.some((scan) => !scan.isText) ? scans : [scanText(text)];
}

/** Only objects and arrays count: `42` and `true` are more likely words. */
function asJson(text: Text, opening: number): Scan[] | undefined {
  if (!opensContainer(text, opening)) return undefined;
  const scan = scanDocument(text);
  return scan.isRejection ? undefined : [scan];
}

function asStatsd(line: Text): Scan[] | undefined {
  const scans = scanStatsdLine(line);
  return typeof scans === "string" ? undefined : scans;
}
