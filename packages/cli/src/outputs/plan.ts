// Which outputs the flags ask for.
import { distinctNames, type Endpoint, readEndpoints } from "../endpoint.js";
import type { NatsFlags } from "../nats/flags.js";
import { loadPublisher } from "../nats/publish.js";
import { writeLines } from "../output.js";
import type { FilesFlags } from "./files.js";
import type { Open } from "./output.js";
import { OUTPUT_SCHEMES } from "./schemes.js";

export interface DestinationFlags extends FilesFlags, NatsFlags {
  readonly files?: string;
  readonly to?: readonly string[];
}

/** An output that has been checked, and is not yet open. */
export interface PlannedOutput {
  /** Its last stage's. */
  readonly name: string;
  /** What the summary calls it. */
  readonly title: string;
  readonly open: Open;
  /** Whether it drops what it has no room for, and holds nothing back. */
  readonly mayDrop?: boolean;
  readonly url?: Endpoint;
  /** To say at the start. */
  readonly warnings?: readonly string[];
}

/** `hasOut` says whether `--out` was given. A throw is a usage error. */
export async function planOutputs(flags: DestinationFlags, hasOut: boolean): Promise<PlannedOutput[]> {
  const { to = [], nats, subject, out } = flags;
  const planned = await readEndpoints("--to", to, OUTPUT_SCHEMES, (url, module): PlannedOutput => {
    if (url.address.port === 0) throw new Error("the port must be from 1 to 65535");
    const mayDrop = url.choice("overflow", ["block", "drop"]) === "drop";
    const warnings = /[?&]overflow=drop(?:&|$)/.test(url.href)
      ? [
          `warning: ${url.origin} is sent overflow=drop as a part of its query; for it to drop, write #overflow=drop`,
        ]
      : [];
    return { name: url.origin, title: url.origin, open: module.prepare(url), mayDrop, url, warnings };
  });
  const others = distinctNames(planned).map((output): PlannedOutput => ({ ...output, title: output.name }));
  if (nats !== undefined)
    others.unshift({ name: "publish", title: "NATS", open: await loadPublisher(nats, subject) });
  if (flags.files !== undefined) others.unshift((await import("./files.js")).planFiles(flags.files, flags));
  if (!hasOut && others.length > 0) return others;

  const open: Open = (feed, backing) => {
    const file = writeLines(feed.lines(), flags, backing);
    return { pipe: file.pipe, file };
  };
  return [{ name: "write", title: out === "-" ? "standard output" : `"${out}"`, open }, ...others];
}
