// Builds a scenario's graph from real pipes, with callbacks that report to the oracle.
import { AsyncLocalStorage } from "node:async_hooks";
import { ConverterPipe } from "@gopipes/converter";
import type { DropReason } from "@gopipes/core";
import { BroadcastPipe, MergePipe, RoutePipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { VirtualClock } from "@gopipes/testing";
import { calling } from "./calling.js";
import { Oracle, Place } from "./oracle.js";
import { Keeper, type Keeping, type Value } from "./pipes.js";
import { RELAYS } from "./relays.js";
import type { Scenario, Step, Traits } from "./scenario.js";
import { failure, numberOf, type Output, PlannedFailure, type Site } from "./site.js";

export type AnyPipe = Pick<Output, "done" | "close" | "abort" | "report" | "stats">;

/** An output that nothing reads yet. */
interface Free {
  readonly pipe: Output;
  readonly inBranch: boolean;
  /** Tells the oracle where the output goes. */
  readonly leadsTo: (place: Place) => void;
}

const contexts = new AsyncLocalStorage<string>();

export class Graph {
  readonly clock = new VirtualClock();
  readonly oracle = new Oracle();
  readonly pipes: AnyPipe[] = [];
  readonly ends: AnyPipe[] = [];
  readonly loops: Promise<void>[] = [];
  readonly unread: { readonly pipe: Output; readonly place: Place }[] = [];
  /** Whether it must end with no `close()`. */
  endsByItself = true;
  drops = 0;
  onCall = () => {};
  readonly #free: Free[] = [];
  #places = 0;

  constructor({ source, steps, readers }: Scenario) {
    this.#source(source);
    for (const step of steps) this.#step(step);
    for (const [index, free] of this.#free.entries()) this.#read(free, readers[index % readers.length]!);
  }

  #step(step: Step) {
    if (step.kind === "source") return this.#source(step.source);
    const prev = this.#takeFree(step.at);
    if (step.kind === "merge") return this.#merge(prev, step);
    if ("branches" in step) return this.#fan(prev, step);
    if (step.kind === "store") return this.#store(prev, step);
    if (step.kind === "buffer" && step.overflow !== "block" && !prev.inBranch) this.oracle.troubled = true;
    this.#make(step, "relay", [prev], (site) => {
      const pipe = RELAYS[step.kind as keyof typeof RELAYS](prev.pipe, site, step.overflow);
      this.#offer(pipe, site.place, prev.inBranch);
      return pipe;
    });
  }

  #source(source: Scenario["source"]) {
    if (source.ends === "stays open") this.endsByItself = false;
    if (source.ends === "fails") this.oracle.troubled = true;
    this.#make(source, "end", [], ({ place, options }) =>
      this.#keeper(place, source.kind !== "plain", (keeping) => {
        const stock = Array.from({ length: source.count }, (_, index) => `${place.name}#${index}`);
        return Keeper.source(
          { ...keeping, stock, resends: source.kind === "resends", ends: source.ends },
          options,
        );
      }),
    );
  }

  #store(prev: Free, traits: Traits) {
    this.#make(traits, "end", [prev], ({ place, options }) =>
      this.#keeper(place, true, (keeping) => Keeper.store(prev.pipe, keeping, options)),
    );
  }

  #keeper(place: Place, receipts: boolean, make: (keeping: Keeping) => Keeper) {
    let next: Place;
    const pipe = make({
      stock: [],
      resends: true,
      ends: "ends",
      failure: new PlannedFailure(`${place.name} failed`),
      witness: {
        sent: ([atom = ""]) => this.oracle.sent(() => next, atom, receipts),
        stored: (value) => value.forEach((atom) => place.delivered.add(atom)),
      },
    });
    // An item that a keeper has sent is in the next place's hands, or is dropped with no word, since it is still kept.
    this.#free.push({ pipe, inBranch: false, leadsTo: (reader) => (next = reader) });
    return pipe;
  }

  #merge(prev: Free, step: Extract<Step, { kind: "merge" }>) {
    const prevs = this.#free.length > 0 ? [prev, this.#takeFree(step.other)] : [prev];
    this.#make(step, "relay", prevs, ({ place, options }) => {
      const pipe = MergePipe.newWithPipeline(
        prevs.map((input) => input.pipe),
        options,
      );
      this.#offer(
        pipe,
        place,
        prevs.every((input) => input.inBranch),
      );
      return pipe;
    });
  }

  #fan(prev: Free, step: Extract<Step, { branches: unknown }>) {
    let fanPlace!: Place;
    const fan = this.#make(step, step.kind, [prev], ({ place, options, enter }) => {
      fanPlace = place;
      const route = (value: Value) => {
        enter();
        const key = numberOf(value) % step.branches.length;
        for (const atom of value) place.routed.set(atom, place.next[key]!);
        return key;
      };
      return step.kind === "route"
        ? RoutePipe.newWithPipeline(prev.pipe, route, options)
        : BroadcastPipe.newWithPipeline(prev.pipe, options);
    });
    for (const [key, traits] of step.branches.entries()) {
      const branch = this.#make(traits, "relay", [], ({ place, n, options }) => {
        const own = { ...options, size: n, overflow: traits.overflow };
        const pipe = fan instanceof RoutePipe ? fan.branch(key, own) : fan.branch(own);
        fanPlace.next.push(place);
        place.left = () => pipe.outChan.closed;
        this.#offer(pipe, place, true);
        return pipe;
      });
      // Each copy gets a name of its own, as copies can meet again.
      this.#make(traits, "relay", [this.#free.pop()!], ({ place, options, enter }) => {
        const rename = (atom: string) => `${atom}/${key}`;
        place.parts = (atom) => [rename(atom)];
        const pipe = ConverterPipe.newWithPipeline(
          branch,
          (value): Value => (enter(), value.map(rename)),
          options,
        );
        this.#offer(pipe, place, true);
        return pipe;
      });
    }
  }

  #read(prev: Free, reader: Scenario["readers"][number]) {
    const { kind, n } = reader;
    if (kind.endsWith("sink")) {
      const sink = this.#make(reader, "end", [prev], (site) => {
        const fails = kind === "failing sink";
        const how = { slow: kind !== "sink", retries: kind === "retrying sink", throws: fails, fails };
        const { call, options } = calling(site, how);
        return ConsumePipe.newWithPipeline(prev.pipe, call, options);
      });
      return void this.ends.push(sink);
    }
    const place = new Place(`reader${this.#places++}`, "end");
    prev.leadsTo(place);
    this.ends.push(prev.pipe);
    this.unread.push({ pipe: prev.pipe, place });
    if (kind === "nobody") {
      this.endsByItself = false;
      this.oracle.troubled = true;
    } else this.loops.push(this.#loop(prev.pipe, place, kind === "loop" ? Infinity : n));
  }

  async #loop(pipe: Output, place: Place, most: number) {
    try {
      for await (const value of pipe) {
        for (const atom of value) place.mentioned.add(atom);
        this.onCall();
        if (most-- === 0) return void (this.oracle.troubled = true);
        for (const atom of value) place.delivered.add(atom);
      }
    } catch (error) {
      this.expectPlanned(error);
    }
  }

  expectPlanned(error: unknown) {
    const planned =
      error instanceof PlannedFailure || /the branch for \d has ended|got no item/.test(String(error));
    this.oracle.expect(planned, `it failed with ${String(error)}`);
  }

  /** Makes one pipe, in a context of its own or in the graph's. */
  #make<P extends AnyPipe>(traits: Traits, kind: Place["kind"], prevs: Free[], make: (site: Site) => P): P {
    const place = new Place(`p${this.#places++}`, kind);
    const { oracle, clock } = this;
    const context = traits.ownContext ? place.name : "shared";
    const enter = () => {
      const seen = contexts.getStore();
      this.oracle.expect(seen === context, `${place.name} was made in ${context}, and called in ${seen}`);
      this.onCall();
    };
    const onDrop = (value: Value, reason: DropReason) => {
      this.drops++;
      for (const atom of value) place.mentioned.add(atom);
      enter();
      const conclude = () => {
        if (traits.onDrop === "throws" || traits.onDrop === "rejects") throw failure({ place, oracle });
        for (const atom of value) place.dropped.set(atom, reason);
      };
      const isSync = traits.onDrop === "returns" || traits.onDrop === "throws";
      return isSync ? conclude() : this.clock.sleep(traits.n).then(conclude);
    };
    for (const prev of prevs) prev.leadsTo(place);
    const options = { name: place.name, clock: this.clock, onDrop };
    const pipe = contexts.run(context, make, { place, oracle, clock, n: traits.n, options, enter });
    this.pipes.push(pipe);
    return pipe;
  }

  #offer(pipe: Output, place: Place, inBranch: boolean) {
    this.#free.push({ pipe, inBranch, leadsTo: (next) => place.next.push(next) });
  }

  #takeFree(at: number) {
    return this.#free.splice(at % this.#free.length, 1)[0]!;
  }
}
