import type { Report, Stats } from "../pipeline.js";
import type { Node } from "./node.js";
import { upTo } from "./walk.js";

export function reportOn(last: Node): Report {
  const stages: Stats[] = [];
  const backed = new Set<Node>();
  let undelivered = 0;
  for (const stage of upTo([last])) {
    const stats = stage.stats();
    stages.push(stats);
    if (holdsOnlyStored(stage, backed)) backed.add(stage);
    else undelivered += stats.droppedBy.aborted ?? 0;
  }
  return { stages, undelivered, unread: last.links.after.size === 0 ? last.output.length : 0 };
}

/** Whether all of a stage's items come from stores, directly or through the `backed` stages. */
function holdsOnlyStored({ role, links: { before } }: Node, backed: ReadonlySet<Node>): boolean {
  const fromStores = before.every((stage) => stage.role === "store" || backed.has(stage));
  return role !== "duplex" && before.length > 0 && fromStores;
}
