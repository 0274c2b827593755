// A server may echo a secret whole or cut short, as it was sent or decoded, so it is looked for in pieces.
import { unescape } from "node:querystring";

/** Any run of this many characters of a secret is taken out, and so is a shorter secret that is whole. */
const PIECE = 8;
/** Less than this is in any text by chance. */
const SHORTEST = 4;

export class Secrets {
  readonly #pieces = new Set<string>();

  constructor(pathAndQuery: string, headerValues: readonly string[]) {
    const parts = [
      pathAndQuery,
      ...pathAndQuery.split("?"),
      ...pathAndQuery.split(/[/?&=;]/),
      ...headerValues.flatMap(partsOfHeader),
    ];
    for (const secret of parts.flatMap(spellingsOf)) {
      const length = Math.min(secret.length, PIECE);
      if (length < SHORTEST) continue;
      for (let at = 0; at + length <= secret.length; at++) this.#pieces.add(secret.slice(at, at + length));
    }
  }

  removeFrom(text: string): string {
    let result = "";
    let hiddenUntil = -1;
    for (let at = 0; at < text.length; at++) {
      const length = this.#pieceAt(text, at);
      if (length > 0 && at > hiddenUntil) result += "***";
      if (length > 0) hiddenUntil = Math.max(hiddenUntil, at + length);
      else if (at >= hiddenUntil) result += text[at];
    }
    return result;
  }

  #pieceAt(text: string, at: number): number {
    for (let length = PIECE; length >= SHORTEST; length--)
      if (this.#pieces.has(text.slice(at, at + length))) return length;
    return 0;
  }
}

function partsOfHeader(value: string): string[] {
  const login = Buffer.from(/^basic +(\S+)/i.exec(value)?.[1] ?? "", "base64").toString();
  return [value, ...value.split(/[\s,;=:"]/), login, ...login.split(":")];
}

function spellingsOf(secret: string): string[] {
  return [secret, unescape(secret), unescape(secret.replaceAll("+", " "))].flatMap((text) => [
    text,
    encodeURIComponent(Buffer.from(text).toString()),
    JSON.stringify(text).slice(1, -1).replaceAll("/", "\\/"),
  ]);
}
