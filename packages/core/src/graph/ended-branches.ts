// A branch that ends while its broadcast or route goes on is forgotten, so that branches can come and go in
// flat memory. Only its counts stay, added to those of the others that have ended.
import type { Node } from "./node.js";
import { addUp, reportOver } from "./report.js";
import { onFrom, upTo } from "./walk.js";

export async function forgetBranch(branch: Node, fan: Node): Promise<void> {
  branch.links.markLeft();
  const side = onFrom([branch]);
  for (const { lifecycle } of side) await lifecycle.ended;
  if (!fan.status.flowing) return;

  const gone = upTo(side, ({ status, links }) => status.phase === "ended" && !links.forgotten);
  const counts = [fan.links.endedBranches ?? [], reportOver(gone)].flat();
  for (const { links } of gone) links.markForgotten();
  fan.links.forgetReader(branch, addUp(`${fan.name} (ended branches)`, counts));
}
