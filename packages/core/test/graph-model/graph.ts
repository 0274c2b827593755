// Builds a scenario's graph from real pipes, with callbacks that report to the oracle.
import { AsyncLocalStorage } from "node:async_hooks";
import { BatchPipe } from "@gopipes/batch";
import { BufferPipe } from "@gopipes/buffer";
import { ConverterPipe, FlatMapPipe, SKIP } from "@gopipes/converter";
import { BroadcastPipe, MergePipe, RoutePipe } from "@gopipes/fan";
import { ConsumePipe } from "@gopipes/null-consume";
import { OnlyOncePipe } from "@gopipes/only-once";
import { VirtualClock } from "@gopipes/testing";
import type { OutputPipe } from "../../src/author.js";
import type { DropReason, PipeOptions } from "../../src/index.js";
import { Oracle, Place } from "./oracle.js";
import { Keeper, type Keeping, Take, type Value } from "./pipes.js";
import type { RELAYS, Scenario, Step, Traits } from "./scenario.js";

type Output = OutputPipe<Value, Value>;
export type AnyPipe = Pick<Output, "done" | "close" | "abort" | "report" | "stats">;

/** An output that nothing reads yet. */
interface Free {
  readonly pipe: Output;
  readonly inBranch: boolean;
  /** Tells the oracle where the output goes. */
  readonly leadsTo: (place: Place) => void;
}

/** What the maker of one pipe has to hand. */
interface Site {
  readonly place: Place;
  readonly n: number;
  readonly options: PipeOptions<Value>;
  /** Every callback calls this first. */
  readonly enter: () => void;
}

export class PlannedFailure extends Error {}

const contexts = new AsyncLocalStorage<string>();

/** The same for all deliveries of a source's item. */
const numberOf = ([atom = ""]: Value) => Number(/#(\d+)/.exec(atom)?.[1]);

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
    const loses = step.kind === "buffer" && step.overflow !== "block" && !prev.inBranch;
    if (loses || step.kind === "take") this.oracle.troubled = true;
    this.#make(step, "relay", [prev], (site) => {
      const pipe = this.#relay(step.kind as Exclude<(typeof RELAYS)[number], "store">, prev.pipe, site, step);
      this.#offer(pipe, site.place, prev.inBranch);
      return pipe;
    });
  }

  #relay(
    kind: Exclude<(typeof RELAYS)[number], "store">,
    prev: Output,
    site: Site,
    { overflow }: { readonly overflow: "block" | "drop-oldest" | "drop-newest" },
  ): Output {
    const { place, n, options, enter } = site;
    switch (kind) {
      case "sync":
        return ConverterPipe.newWithPipeline(prev, (value) => (enter(), value), options);
      case "filter":
        return ConverterPipe.newWithPipeline(
          prev,
          (value) => (numberOf(value) % (n + 1) ? value : SKIP),
          options,
        );
      case "flat map":
        place.parts = (atom) => Array.from({ length: n - 1 }, (_, part) => `${atom}.${part}`);
        return FlatMapPipe.newWithPipeline(
          prev,
          (value) => (
            enter(),
            Array.from({ length: n - 1 }, (_, part) => value.map((atom) => `${atom}.${part}`))
          ),
          options,
        );
      case "batch": {
        const batches = BatchPipe.newWithPipeline(prev, n + 1, { ...options, maxWait: 3 });
        return ConverterPipe.newWithPipeline(batches, (batch) => batch.flat(), {
          ...options,
          onDrop: (batch, reason) => options.onDrop?.(batch.flat(), reason),
        }) as unknown as Output;
      }
      case "buffer":
        return BufferPipe.newWithPipeline(prev, n, { ...options, overflow });
      case "once":
        return OnlyOncePipe.newWithPipeline(prev, n, { ...options, key: (value) => numberOf(value) >> 1 });
      case "take":
        return Take.after(prev, 2 * n, options);
      default: {
        const { call, onError } = this.#calling(site, {
          slow: kind.startsWith("slow"),
          throws: kind !== "slow",
          fails: kind.endsWith("fails"),
        });
        return ConverterPipe.newWithPipeline(prev, call, {
          ...options,
          onError,
          concurrency: n,
          ordered: n !== 2,
        });
      }
    }
  }

  /** A user's function, which must not be called again once it has failed its pipe. */
  #calling({ place, n, enter }: Site, how: { slow: boolean; throws: boolean; fails: boolean }) {
    let failed = false;
    place.failsOnError = how.fails;
    const finish = (value: Value) => {
      if (how.throws && numberOf(value) === 2 * n) {
        failed = how.fails;
        throw how.fails ? this.#failure(place) : new Error("a bad item");
      }
      if (place.kind === "end") for (const atom of value) place.delivered.add(atom);
      return value;
    };
    const call = (value: Value) => {
      this.oracle.expect(!failed, `${place.name} began a call after it had failed`);
      enter();
      return how.slow
        ? this.clock.sleep((numberOf(value) * 7 + n) % 5).then(() => finish(value))
        : finish(value);
    };
    return { call, onError: how.fails ? ("fail" as const) : ("drop" as const) };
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
        const pipe = ConverterPipe.newWithPipeline(branch, (value) => (enter(), value.map(rename)), options);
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
        const { call, onError } = this.#calling(site, { slow: kind !== "sink", throws: fails, fails });
        return ConsumePipe.newWithPipeline(prev.pipe, call, { ...site.options, onError, concurrency: n });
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
    const planned = error instanceof PlannedFailure || /the branch for \d has ended/.test(String(error));
    this.oracle.expect(planned, `it failed with ${String(error)}`);
  }

  /** Makes one pipe, in a context of its own or in the graph's. */
  #make<P extends AnyPipe>(traits: Traits, kind: Place["kind"], prevs: Free[], make: (site: Site) => P): P {
    const place = new Place(`p${this.#places++}`, kind);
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
        if (traits.onDrop === "throws" || traits.onDrop === "rejects") throw this.#failure(place);
        for (const atom of value) place.dropped.set(atom, reason);
      };
      const isSync = traits.onDrop === "returns" || traits.onDrop === "throws";
      return isSync ? conclude() : this.clock.sleep(traits.n).then(conclude);
    };
    for (const prev of prevs) prev.leadsTo(place);
    const options = { name: place.name, clock: this.clock, onDrop };
    const pipe = contexts.run(context, make, { place, n: traits.n, options, enter });
    this.pipes.push(pipe);
    return pipe;
  }

  #failure(place: Place) {
    this.oracle.troubled = true;
    return new PlannedFailure(`${place.name} failed`);
  }

  #offer(pipe: Output, place: Place, inBranch: boolean) {
    this.#free.push({ pipe, inBranch, leadsTo: (next) => place.next.push(next) });
  }

  #takeFree(at: number) {
    return this.#free.splice(at % this.#free.length, 1)[0]!;
  }
}
