import { checkChoice } from "@gopipes/channel/internal";
import type { DropReason, Report, ReportOptions, Stats } from "../pipeline.js";
import type { Node } from "./node.js";
import { connectedTo, upTo } from "./walk.js";

export function reportOn(last: Node, scope?: ReportOptions["scope"]): Report {
  const stages = inScope([last], scope);
  return scope === "graph" ? reportOver(stages) : tally(stages, false, unreadAt(last));
}

/** The chains of `lasts` come first, in either scope. */
export function inScope(lasts: readonly Node[], scope: ReportOptions["scope"] = "chain"): Node[] {
  if (checkChoice("A report's scope", scope, ["chain", "graph"]) === "chain") return upTo(lasts);
  return upTo(connectedTo(lasts)).filter(({ links }) => !links.forgotten);
}

/** With the branches that `stages` have forgotten. Each stage must come after those that it reads. */
export function reportOver(stages: readonly Node[]): Report {
  return tally(
    stages,
    true,
    stages.reduce((sum, stage) => sum + unreadAt(stage), 0),
  );
}

/** Ended stages as one. */
export function addUp(name: string, reports: readonly Report[]): Report {
  const all = reports.flatMap(({ stages }) => stages);
  const sum = (count: (stats: Stats) => number): number =>
    all.reduce((total, stats) => total + count(stats), 0);
  const reasons = new Set(all.flatMap(({ droppedBy }) => Object.keys(droppedBy) as DropReason[]));
  const stats: Stats = {
    name,
    received: sum(({ received }) => received),
    processed: sum(({ processed }) => processed),
    sent: sum(({ sent }) => sent),
    held: 0,
    dropped: sum(({ dropped }) => dropped),
    droppedBy: Object.fromEntries(
      [...reasons].map((why) => [why, sum(({ droppedBy }) => droppedBy[why] ?? 0)]),
    ),
    waitingOn: "nothing",
  };
  return {
    stages: [stats],
    undelivered: reports.reduce((total, { undelivered }) => total + undelivered, 0),
    unread: 0,
  };
}

function tally(nodes: readonly Node[], withEndedBranches: boolean, unread: number): Report {
  const stages: Stats[] = [];
  const backed = new Set<Node>();
  let undelivered = 0;
  for (const node of nodes) {
    const stats = node.stats();
    stages.push(stats);
    if (holdsOnlyStored(node, backed)) backed.add(node);
    else undelivered += stats.droppedBy.aborted ?? 0;

    const ended = withEndedBranches ? node.links.endedBranches : undefined;
    if (!ended) continue;
    stages.push(...ended.stages);
    undelivered += ended.undelivered;
  }
  return { stages, undelivered, unread };
}

/** Whether all of a stage's items come from stores, directly or through the `backed` stages, and would come again. */
function holdsOnlyStored({ role, links: { before, left } }: Node, backed: ReadonlySet<Node>): boolean {
  const fromStores = before.every((stage) => stage.role === "store" || backed.has(stage));
  return role !== "duplex" && !left && before.length > 0 && fromStores;
}

function unreadAt({ links, output }: Node): number {
  return links.after.size === 0 ? output.length : 0;
}
