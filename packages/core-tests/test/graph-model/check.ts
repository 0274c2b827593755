// Runs a scenario's graph to its end, and asks the oracle.
import { settle } from "@gopipes/testing";
import fc from "fast-check";
import { expect } from "vitest";
import { Graph } from "./graph.js";
import { type Scenario, scenarios } from "./scenario.js";

/** In virtual time: far more than any of these graphs needs. */
const LONG = 20_000;

export function checkGraphs(seed: number, numRuns: number) {
  return fc.assert(fc.asyncProperty(scenarios, check), { seed, numRuns });
}

async function check(scenario: Scenario) {
  const graph = new Graph(scenario);
  const { clock, oracle } = graph;
  const running = new Set(graph.pipes);
  for (const pipe of graph.pipes)
    void pipe.done.catch((error) => graph.expectPlanned(error)).then(() => running.delete(pipe));
  schedule(graph, scenario.events);

  await clock.advance(LONG);
  if (graph.endsByItself) oracle.expect(running.size === 0, `${namesOf(running)} did not end`);
  oracle.troubled ||= oracle.closeTroubles;
  for (const end of graph.ends) end.close({ timeout: LONG / 2 }).catch(() => {});
  await clock.advance(LONG);
  oracle.expect(running.size === 0, `${namesOf(running)} did not end after close()`);
  expect(oracle.faults).toEqual([]);

  await Promise.all(graph.loops);
  for (const { pipe, place } of graph.unread)
    for (const atom of pipe.outChan.cancel().flat()) place.mentioned.add(atom);
  await settle();
  oracle.conclude();
  expect(oracle.faults).toEqual([]);
  expect(clock.timers).toEqual([]);
}

function schedule(graph: Graph, events: Scenario["events"]) {
  const act = ({ action, target }: Scenario["events"][number]) => {
    const pipe = graph.pipes[target % graph.pipes.length]!;
    if (action !== "close" || graph.oracle.closeTroubles) graph.oracle.troubled = true;
    if (action === "abort") void pipe.abort();
    else pipe.close({ timeout: action === "close" ? LONG / 2 : 2 }).catch(() => {});
  };
  let calls = 0;
  graph.onCall = () => {
    const call = calls++;
    for (const event of events) if (event.trigger === "call" && event.moment === call) act(event);
  };
  for (const event of events)
    if (event.trigger === "time") graph.clock.setTimer(() => act(event), event.moment);
}

function namesOf(pipes: Iterable<Graph["pipes"][number]>) {
  return Array.from(pipes, (pipe) => `${pipe.stats().name} (${pipe.stats().waitingOn})`).join(", ");
}
