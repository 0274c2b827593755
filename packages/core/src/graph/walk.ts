// Finding stages from other stages. Each walk is a loop, never a recursion, so a chain can be of any length.
import type { Node } from "./node.js";

/** `lasts` and all the stages before them, once each, and each after those that it reads. `passes` can keep stages out. */
export function upTo(lasts: Iterable<Node>, passes: (stage: Node) => boolean = () => true): Node[] {
  const stages: Node[] = [];
  const seen = new Set<Node>();
  const path: { readonly stage: Node; visited: number }[] = [];
  const visit = (stage: Node): void => {
    if (seen.has(stage) || !passes(stage)) return;
    seen.add(stage);
    path.push({ stage, visited: 0 });
  };
  for (const last of lasts) {
    visit(last);
    for (let top; (top = path.at(-1));) {
      const before = top.stage.links.before[top.visited++];
      if (before) visit(before);
      else {
        stages.push(top.stage);
        path.pop();
      }
    }
  }
  return stages;
}

/** `last`, and each stage before it that no other branch still reads, source first. */
export function onlyFor(last: Node): Node[] {
  const found: Node[] = [];
  const readersFound = new Map<Node, number>();
  for (const stage of upTo([last]).reverse()) {
    if (stage !== last && (readersFound.get(stage) ?? 0) < stage.links.readers) continue;
    found.push(stage);
    if (!stage.status.flowing) continue;
    for (const before of stage.links.before) readersFound.set(before, (readersFound.get(before) ?? 0) + 1);
  }
  return found.reverse();
}

/** `firsts`, and the stages after them. `passes` can keep a merge out, given the stages found so far. */
export function onFrom(
  firsts: Iterable<Node>,
  passes: (stage: Node, found: ReadonlySet<Node>) => boolean = () => true,
): Set<Node> {
  const found = new Set(firsts);
  for (const { links } of found) {
    for (const next of links.after) if (!found.has(next) && passes(next, found)) found.add(next);
  }
  return found;
}

/** `firsts`, and every stage that a path of links leads to, in either direction. */
export function connectedTo(firsts: Iterable<Node>): Set<Node> {
  const found = new Set(firsts);
  for (const { links } of found) for (const next of [...links.before, ...links.after]) found.add(next);
  return found;
}

/** Those of `stages` that none of the others reads. */
export function endsOf(stages: ReadonlySet<Node>): Node[] {
  return [...stages].filter(({ links }) => ![...links.after].some((next) => stages.has(next)));
}
