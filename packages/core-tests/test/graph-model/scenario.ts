// A random graph, and what happens to it. Each step builds on one of the outputs that are still free.
import fc from "fast-check";
import { RELAYS } from "./relays.js";

const relay = fc.constantFrom(
  ...(Object.keys(RELAYS) as (keyof typeof RELAYS)[]),
  "store" as const,
  "store" as const,
);

const weighted = <const T extends string>(weights: Record<T, number>) =>
  fc.oneof(
    ...Object.entries<number>(weights).map(([value, weight]) => ({
      arbitrary: fc.constant(value as T),
      weight,
    })),
  );

const overflow = weighted({ block: 3, "drop-oldest": 1, "drop-newest": 1 });

/** What every pipe gets: a small number to vary it by, how its `onDrop` behaves, and whether it has a context of its own. */
const traits = {
  n: fc.integer({ min: 1, max: 4 }),
  onDrop: weighted({ returns: 10, resolves: 10, throws: 1, rejects: 1 }),
  ownContext: fc.boolean(),
};

const source = fc.record({
  ...traits,
  kind: weighted({ plain: 1, receipts: 2, resends: 3 }),
  count: fc.nat(16),
  ends: weighted({ ends: 12, "stays open": 3, fails: 1 }),
});

const at = fc.nat(7);

const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ ...traits, at, kind: relay, overflow }) },
  {
    weight: 3,
    arbitrary: fc.record({
      ...traits,
      at,
      kind: weighted({ broadcast: 3, route: 2 }),
      branches: fc.array(fc.record({ ...traits, overflow }), { minLength: 1, maxLength: 3 }),
    }),
  },
  { weight: 2, arbitrary: fc.record({ ...traits, at, kind: fc.constant("merge" as const), other: at }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("source" as const), source }) },
);

const reader = fc.record({
  ...traits,
  kind: weighted({
    sink: 5,
    "slow sink": 4,
    "retrying sink": 2,
    "failing sink": 1,
    loop: 3,
    "loop, breaks": 2,
    nobody: 1,
  }),
});

/** It happens at a time, or inside whichever callback is the nth to be called. */
const event = fc.record({
  action: weighted({ close: 3, "hasty close": 2, abort: 3 }),
  target: fc.nat(30),
  trigger: fc.constantFrom("time" as const, "call" as const),
  moment: fc.nat(30),
});

export const scenarios = fc.record({
  source,
  steps: fc.array(step, { maxLength: 8, size: "max" }),
  readers: fc.array(reader, { minLength: 4, maxLength: 4 }),
  events: fc.array(event, { maxLength: 2 }),
});

export type Scenario = typeof scenarios extends fc.Arbitrary<infer S> ? S : never;
export type Step = Scenario["steps"][number];
export type Traits = Pick<Scenario["source"], keyof typeof traits>;
