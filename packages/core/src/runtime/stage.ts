// One pipe at work: it puts the parts together, and moves items in and out. docs/architecture.md has the map.
//
// An inlet starts to wait only when the pipe has room. So backpressure needs no signal: a pipe that is
// full is simply not there to receive.
import type { Clock } from "@gopipes/channel";
import type { Receipt, Supplier } from "@gopipes/channel/internal";
import { CORE, findStage } from "../graph/find.js";
import { Links } from "../graph/links.js";
import type { Node, Role } from "../graph/node.js";
import { upTo } from "../graph/walk.js";
import { Drops } from "../items/drops.js";
import type { HeldItem } from "../items/item.js";
import { Ledger } from "../items/ledger.js";
import { stageEnding } from "../pipe/promises.js";
import type { PipeTraits } from "../pipe/traits.js";
import type { Pipeline, PipeOptions, Stats } from "../pipeline.js";
import { Lifecycle } from "../shutdown/lifecycle.js";
import { PendingAcks } from "../shutdown/pending-acks.js";
import { Release } from "../shutdown/release.js";
import { type ReadonlyStatus, Status } from "../shutdown/status.js";
import { Audience } from "../shutdown/unheard.js";
import { fusedPathOf, type PlainFunction } from "./diversion.js";
import type { FusedPath } from "./fused-path.js";
import type { Hooks } from "./hooks.js";
import type { Inlet } from "./inlet.js";
import { type Input, type InputHost, pipelineInput } from "./inputs.js";
import { Intake } from "./intake.js";
import { Outlet } from "./outlet.js";
import { Runner, type Work } from "./runner.js";
import { canDescend } from "./scheduler.js";

export interface StageOptions<In> extends Pick<PipeOptions<In>, "onDrop" | "onError"> {
  readonly name: string;
  readonly clock: Clock;
}

export class Stage<In, Out> implements Node, Work, Supplier, InputHost<In> {
  readonly core = CORE;
  readonly pipe: Hooks<In, Out>;
  readonly name: string;
  readonly clock: Clock;
  readonly role: Role;
  readonly links: Links = new Links(this);
  readonly audience = new Audience();
  readonly runner: Runner = new Runner(this);
  readonly acks = new PendingAcks(this.runner);
  readonly status: ReadonlyStatus;
  readonly intake: Intake<In>;
  readonly drops: Drops<In>;
  readonly ledger: Ledger<In, Out>;
  readonly outlet: Outlet<Out>;
  readonly lifecycle: Lifecycle;
  readonly #onDemand: boolean;
  readonly #gathering: (() => boolean) | undefined;
  #fused: FusedPath<In, Out> | undefined;
  #lastStepDropped = false;

  constructor(pipe: Hooks<In, Out>, options: StageOptions<In>, traits: PipeTraits) {
    const { runner: tasks, acks } = this;
    this.pipe = pipe;
    this.name = options.name;
    this.clock = options.clock;
    this.role = traits.role ?? "relay";
    this.#onDemand = traits.onDemand ?? false;
    this.#gathering = traits.isGathering;
    const status = (this.status = new Status());
    const intake = (this.intake = new Intake(traits.passesOn ?? false));
    const outlet = (this.outlet = new Outlet(this, traits.outCapacity));
    const drops = (this.drops = new Drops(this, tasks, options));
    const ledger = (this.ledger = new Ledger({ name: this.name, status, tasks, acks, outlet }, drops));
    const release = new Release(this.name, traits.grace ?? 0);
    this.lifecycle = new Lifecycle({
      node: this,
      status,
      tasks,
      acks,
      intake,
      outlet,
      ledger,
      drops,
      release,
      pipe,
    });
  }

  get output(): Node["output"] {
    return this.outlet.conduit;
  }

  get borrows(): boolean {
    return this.intake.borrows;
  }

  get takesItems(): boolean {
    return (!this.#onDemand || this.outlet.wanted) && !this.intake.paused && !this.drops.areBehind;
  }

  get idle(): boolean {
    return (
      this.intake.isNextInLine && this.outlet.clear && (this.ledger.held === 0 || this.#ask(this.#hasRoom))
    );
  }

  get held(): number {
    return this.ledger.held + (this.#fused?.calling ? 1 : 0);
  }

  get fusedCounts(): FusedPath<In, Out>["counts"] | undefined {
    return this.#fused?.counts;
  }

  /** Gives the stage a fused path. It comes before the stage is started. */
  fuse(plain: PlainFunction<In, Out>): void {
    const { runner, intake, ledger, outlet, drops } = this;
    const hasRoom = (): boolean => this.#ask(this.#hasRoom);
    this.#fused = fusedPathOf(plain, { runner, intake, ledger, outlet, drops, hasRoom, blame: this.#blame });
    this.runner.guard(this.#fused);
  }

  /** Makes this stage the owner of `prev`, and gives the input on which it reads it. */
  follow(prev: Pipeline<In>): Input<In> {
    const input = pipelineInput(this, prev);
    const before = findStage(prev) as Stage<unknown, In> | undefined;
    if (!before) return input;
    this.links.follow(before);
    const direct = before.output === input.inlet.conduit && before.runner.context.equals(this.runner.context);
    if (direct && this.#fused) before.leadTo(this.#fused);
    return input;
  }

  /** Has values skip the channel whenever `next` is open. */
  leadTo<Next>(next: FusedPath<Out, Next>): void {
    this.outlet.leadTo(next);
    this.#fused?.leadTo(next);
  }

  /** The hand-off: takes an item from the pipe before, and usually passes it on, in one call. */
  arrive(inlet: Inlet<In>, value: In, receipt: Receipt | undefined): void {
    const { runner, intake } = this;
    const fused = this.#fused;
    const free = !runner.woken && canDescend() && !intake.takesTurns;
    if (free && fused?.isOpen && inlet.join()) {
      // What a user sends is handled in that sender's context. What a pipe sends is not, as the pipe's may be another.
      if (inlet.conduit.supplier === undefined) fused.run(value, receipt);
      else runner.context.run(runFused, fused, value, receipt);
    } else if (free && !runner.busy) runner.run(this.#take, inlet, value, receipt);
    else {
      intake.commit(inlet);
      this.arriveLater(value, receipt);
    }
  }

  /** Counts an item now, and hands it to the pipe when that is free, if it still takes items then. */
  arriveLater(value: In, receipt: Receipt | undefined): void {
    const item = this.ledger.openApart(value, receipt);
    this.runner.post(() => (this.status.stop || this.status.cut ? item.drop("aborted") : this.#handle(item)));
  }

  demand(): void {
    if (this.outlet.conduit.closed) this.lifecycle.outputClosed();
    else if (this.outlet.backedUp && !this.outlet.conduit.wanted) return;
    else if (this.ledger.held > 0 || this.role !== "relay" || !this.outlet.clear || this.#onDemand)
      this.wake();
  }

  restock(): void {
    if (!this.runner.busy) this.outlet.restock();
  }

  demandNow(): void {
    const { runner } = this;
    if (!runner.busy && canDescend()) runner.run(runner.drain, true, undefined, undefined);
  }

  wake(): void {
    this.runner.wake();
  }

  nakUnread(): void {
    this.runner.post(() => this.outlet.nakUnread());
  }

  widenOutput(count: number): void {
    this.outlet.widen(count);
    this.wake();
  }

  pause(): () => void {
    this.intake.pause();
    this.wake();
    return () => {
      this.intake.resume();
      this.wake();
    };
  }

  prepare(): void {
    this.ledger.retainPooled();
  }

  proceed(urgent: boolean): void {
    if (this.status.flowing) this.#flow(urgent);
    this.ledger.retainPooled();
    if (!this.runner.hasTasks) this.lifecycle.advance();
  }

  fail(error: unknown): void {
    this.lifecycle.fail(error);
  }

  /** An early end is no mishap, so its chain must still hear of a dead letter that was lost. */
  onDropFailed(error: unknown): void {
    if (this.status.stop?.kind === "early end" && error !== undefined) this.lifecycle.inherit(error);
    else this.fail(error);
  }

  isAwaitedBy(promise: object): boolean {
    const stage = stageEnding(promise);
    return stage !== undefined && upTo([stage]).includes(this);
  }

  readsBorrowed(): boolean {
    return upTo([this]).some(({ borrows }) => borrows);
  }

  stats(): Stats {
    return this.pipe.stats();
  }

  readonly #take = (inlet: Inlet<In>, value: In, receipt: Receipt | undefined): void => {
    const { runner, ledger } = this;
    this.#handle(ledger.open(value, receipt));
    const atRest = ledger.held === 0 || this.#ask(this.#gathering);
    // The pipe before is still running, and will look for a receiver again without being told.
    if (atRest && !runner.woken && this.outlet.clear && inlet.join()) ledger.retainPooled();
    else runner.drain(false);
  };

  /** Moves items out and in until the pipe is blocked, or something else needs attention. */
  #flow(urgent: boolean): void {
    const { runner, intake, outlet } = this;
    for (let moved = true; moved && !runner.hasTasks && this.status.flowing; urgent = false) {
      outlet.flush();
      moved = this.#step(urgent);
      if (intake.size === 0) while (moved && !runner.woken) moved = this.#step(false);
      if (runner.hasTasks || !outlet.clear || !this.pipe.hasRoom()) continue;
      moved = intake.ask(this.#takeFrom) || moved;
    }
  }

  #step(urgent: boolean): boolean {
    const { pipe, outlet, ledger } = this;
    if (!pipe.step || !outlet.clear || (this.role === "relay" ? ledger.held === 0 : outlet.ended))
      return false;
    // Steps that only move items on are not held back for `onDrop`: a full queue would then drop all the more.
    if ((this.#lastStepDropped && this.drops.areBehind) || (!urgent && this.runner.yields())) return false;
    const { dropped } = ledger;
    const moved = pipe.step();
    this.#lastStepDropped = ledger.dropped > dropped;
    return moved;
  }

  readonly #takeFrom = (inlet: Inlet<In>): boolean => {
    if (inlet.waiting || inlet.ended || !this.status.flowing || !this.takesItems || inlet.wait())
      return false;
    if (!inlet.conduit.stocked || this.runner.yields()) return false;
    this.intake.commit(inlet);
    this.#handle(this.ledger.open(inlet.conduit.take(), inlet.conduit.takeReceipt()));
    return true;
  };

  #handle(item: HeldItem<In, Out>): void {
    try {
      this.pipe.onItem(item);
    } catch (error) {
      this.#blame(item, error);
    }
  }

  /** A throw is the item's error while the pipe still holds the item, and after that the pipe's own failure. */
  readonly #blame = (item: HeldItem<In, Out>, error: unknown): void => {
    if (item.isOpen) item.drop("error", error);
    else this.fail(error);
  };

  /** A pipe with a `step` has more to do after each item than to wait. */
  readonly #hasRoom = (): boolean => !this.pipe.step && this.takesItems && this.pipe.hasRoom();

  /** For a question to the pipe from outside `drain`, which would otherwise catch its throw. */
  #ask(question: (() => boolean) | undefined): boolean {
    try {
      return question?.() === true;
    } catch (error) {
      this.fail(error);
      return false;
    }
  }
}

function runFused<In, Out>(path: FusedPath<In, Out>, value: In, receipt: Receipt | undefined): void {
  path.run(value, receipt);
}
