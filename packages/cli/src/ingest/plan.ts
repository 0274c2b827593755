// What the flags of `ingest` ask for. All of it is checked before anything is opened.
import type { Command } from "commander";
import { type Address, unmapped } from "@gopipes/core/net";
import { planInputs, type PlannedInput } from "../inputs/inputs.js";
import { planOutputs, type PlannedOutput } from "../outputs/plan.js";
import type { IngestFlags } from "./chain.js";

export interface Plan {
  readonly inputs: readonly PlannedInput[];
  readonly outputs: readonly PlannedOutput[];
  /** To say at the start. */
  readonly warnings: readonly string[];
}

const LOOPBACK = ["", "127.0.0.1", "::1"];
const EVERY_INTERFACE = ["", "0.0.0.0", "::"];

/** Call it before the flags are parsed. A throw from its result is a usage error. */
export function planner(command: Command): () => Promise<Plan> {
  const given = { listen: 0, out: 0, files: 0 };
  const advice = {
    listen: "to listen on several, use --from",
    out: "for more outputs, see --to and --files",
    files: "one template can have several placeholders",
  };
  const names = Object.keys(given) as (keyof typeof given)[];
  for (const name of names) command.on(`option:${name}`, () => given[name]++);

  return async () => {
    const flags = command.opts<IngestFlags>();
    if (flags.files === undefined && command.getOptionValueSource("maxNames") === "cli")
      throw new Error("--max-names needs --files TEMPLATE");
    const inputs = await planInputs(flags);
    const outputs = await planOutputs(flags, given.out > 0);
    for (const { url } of outputs)
      if (url && inputs.some(({ scheme, address }) => scheme === url.scheme && reaches(url.address, address)))
        throw new Error(
          `--to ${url.origin} is this service's own listener, so each event would go round for ever`,
        );
    const graphite = outputs.find(({ url }) => url?.scheme === "graphite");
    if (graphite && flags.aggregate === undefined && flags.pipeline === undefined)
      throw new Error(
        `--to ${graphite.title} takes only aggregated metrics; add --aggregate TIME, such as 10s`,
      );
    const warnings = names
      .filter((name) => given[name] > 1)
      .map(
        (name) =>
          `warning: --${name} is repeated, and only the last counts (${flags[name]}); ${advice[name]}`,
      );
    return { inputs, outputs, warnings };
  };
}

/** As far as can be told with no lookup. */
function reaches(to: Address, listener: Address): boolean {
  const [host, own] = [to, listener].map((address) =>
    unmapped(address.host).replace(/^localhost$/i, "127.0.0.1"),
  ) as [string, string];
  return (
    to.port === listener.port && (host === own || (LOOPBACK.includes(host) && EVERY_INTERFACE.includes(own)))
  );
}
