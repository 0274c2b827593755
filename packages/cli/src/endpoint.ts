// The URL of a --from or a --to. Any part of one may be a secret, so only its scheme, host and port are ever shown.
import { readFileSync } from "node:fs";
import { causeOf } from "@gopipes/core/author";
import { type Address, formatAddress, tryParseAddress } from "@gopipes/core/net";

const PARTS = /^([a-z][a-z\d+.-]*):\/\/([^/?#]*)([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const WEB_PORTS: Readonly<Record<string, number>> = { http: 80, https: 443 };

export class Endpoint {
  readonly scheme: string;
  readonly address: Address;
  /** `SCHEME://HOST:PORT`, which is safe to print. */
  readonly origin: string;
  /** The URL without our options. Never print it. */
  readonly href: string;
  readonly #options: ReadonlyMap<string, string>;
  readonly #known = new Set<string>();

  /** Options follow `?`. In an HTTP URL, whose query is the server's, they follow `#`. */
  constructor(text: string, schemes: readonly string[]) {
    const [, written = "", host = "", path = "", query, fragment] = PARTS.exec(text) ?? [];
    const scheme = (this.scheme = written.toLowerCase());
    if (!schemes.includes(scheme))
      throw new Error(`the URL must begin with one of ${schemes.map((each) => `${each}://`).join(", ")}`);
    if (host.includes("@"))
      throw new Error("the URL must have no user or password, as others can read a command line");
    const webPort = WEB_PORTS[scheme];
    const address = tryParseAddress(host) ?? (webPort ? tryParseAddress(`${host}:${webPort}`) : undefined);
    if (!webPort && fragment !== undefined)
      throw new Error('the URL has a "#", and its options must follow "?"');
    if (!address || (!webPort && path.length > 1))
      throw new Error(
        `the URL must be ${scheme}://HOST${webPort ? "[:PORT]/PATH" : ":PORT[?NAME=VALUE&…]"}, with an IPv6 host in brackets`,
      );
    this.address = address;
    this.origin = `${scheme}://${formatAddress(address)}`;
    this.href = webPort ? text.replace(/#.*/s, "") : this.origin;
    this.#options = optionsOf((webPort ? fragment : query) ?? "");
  }

  /** Reads an option with one of `values`, or any function whose error says "Expected …". */
  option<T>(name: string, read: (text: string) => T): T | undefined {
    this.#known.add(name);
    const text = this.#options.get(name);
    try {
      return text === undefined ? undefined : read(text);
    } catch (cause) {
      throw new Error(`the option "${name}" is invalid. ${(cause as Error).message}`, { cause });
    }
  }

  choice<const C extends string>(name: string, choices: readonly C[]): C | undefined {
    return this.option(name, (text) => {
      if (choices.includes(text as C)) return text as C;
      throw new Error(`Expected one of ${choices.join(", ")}.`);
    });
  }

  /** What is in the file that an option names. An error leaves the path out, as a secret may have been put in its place. */
  file(name: string): Buffer | undefined {
    return this.option(name, (path) => {
      try {
        return readFileSync(path);
      } catch (error) {
        // oxlint-disable-next-line preserve-caught-error -- its message has the path
        throw new Error(
          `Expected a file that can be read, and got ${(error as NodeJS.ErrnoException).code}.`,
        );
      }
    });
  }

  /** Throws for an option that nothing has asked for. */
  refuseOthers(): void {
    const other = [...this.#options.keys()].find((name) => !this.#known.has(name));
    if (other === undefined) return;
    const which = /^[a-z-]{1,20}$/i.test(other) ? `the option "${other}"` : "an option";
    throw new Error(`${which} is unknown; this URL takes ${[...this.#known].sort().join(", ")}`);
  }
}

/** Not `URLSearchParams`, which would read a path's `+` as a space. */
function optionsOf(text: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const pair of text.split("&").filter(Boolean)) {
    const [name = "", ...value] = pair.split("=");
    if (options.has(name)) throw new Error("the URL has an option twice");
    options.set(name, value.join("=").replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent));
  }
  return options;
}

/**
 * Reads each URL of a repeated flag with `read`, which gets its scheme's module. An error names the flag, and not the
 * URL, so this is not left to commander.
 */
export async function readEndpoints<Scheme, T>(
  flag: string,
  urls: readonly string[],
  schemes: Readonly<Record<string, () => Promise<Scheme>>>,
  read: (url: Endpoint, scheme: Scheme) => T,
): Promise<T[]> {
  const all: T[] = [];
  for (const text of urls) {
    let url: Endpoint | undefined;
    try {
      url = new Endpoint(text, Object.keys(schemes));
      all.push(read(url, await schemes[url.scheme]!()));
      url.refuseOthers();
    } catch (cause) {
      const which = url ? ` ${url.origin}` : urls.length > 1 ? ` number ${all.length + 1}` : "";
      throw new Error(`${flag}${which}: ${causeOf(cause)}`, { cause });
    }
  }
  return all;
}

/** Numbers the repeats of a name, as the monitor does. */
export function distinctNames<T extends { readonly name: string }>(named: readonly T[]): T[] {
  return named.map((each, at) => {
    const count = named.slice(0, at + 1).filter(({ name }) => name === each.name).length;
    return count === 1 ? each : { ...each, name: `${each.name}#${count}` };
  });
}
