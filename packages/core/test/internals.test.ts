// What tells one installed copy of core from another.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CORE, findStage } from "../src/graph/find.js";
import { type Item, Pipe } from "../src/index.js";
import { FusedPath } from "../src/runtime/fused-path.js";
import { STOPS } from "../src/shutdown/stops.js";

class Relay extends Pipe<string, string> {
  static new() {
    return new Relay().open();
  }

  protected onItem(item: Item<string, string>) {
    item.finish();
  }
}

test("the version that a refusal names is the package's", () => {
  expect(CORE.version).toBe(
    JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version,
  );
});

test("when the members that copies share change, so does the number of the internals", () => {
  const stage = findStage(Relay.new())!;
  const { links, status, lifecycle, audience, runner, output } = stage;
  const shared = [
    stage,
    links,
    status,
    lifecycle,
    audience,
    runner,
    runner.context,
    output,
    new FusedPath({} as never),
  ];
  const members = shared.map((part) =>
    [part, Object.getPrototypeOf(part)].flatMap(Object.getOwnPropertyNames).sort(),
  );
  const digest = createHash("sha256")
    .update(JSON.stringify([members, Object.keys(STOPS)]))
    .digest("hex")
    .slice(0, 12);
  // For a new digest, raise `CORE.internals` too.
  expect({ internals: CORE.internals, digest }).toEqual({ internals: 3, digest: "b72c0367cab7" });
});
