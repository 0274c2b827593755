// The loop that drives one pipe.
//
// Invariants:
// - A pipe's hooks, and all else that it does, run only while its stage is `running`, and never
//   inside one another. What happens to a running stage is queued in `tasks`, in order.
// - `dirty` is set from the moment anything happens to the stage until `pump` has looked at it.
// - An inlet starts to wait only when the pipe has room. So backpressure needs no signal: a pipe
//   that is full is simply not there to receive. With several inputs, that takes a `Choice`.
import type { Clock } from "@gopipes/channel";
import {
  type Conduit,
  Fifo,
  shouldYield,
  type Receipt,
  resumeNextTurn,
  type Supplier,
} from "@gopipes/channel/internal";
import { findStage } from "../graph/find.js";
import { Links } from "../graph/links.js";
import type { Node, Role } from "../graph/node.js";
import { PendingAcks } from "../shutdown/pending-acks.js";
import { type ReadonlyStatus, Status } from "../shutdown/status.js";
import { Audience } from "../shutdown/unheard.js";
import { Intake } from "./intake.js";
import { dispatch, dispatcher, MAX_DEPTH, unwind } from "./scheduler.js";
import type { Inlet } from "./inlet.js";
import { type Input, type InputHost, pipelineInput } from "./inputs.js";
import type { HeldItem, Item } from "../items/item.js";
import type { Lane } from "./fused-path.js";
import { Ledger } from "../items/ledger.js";
import { Lifecycle } from "../shutdown/lifecycle.js";
import { Outlet } from "./outlet.js";
import type { Pipeline, PipeOptions, Stats, WaitingOn } from "../pipeline.js";

/** What a stage calls on its pipe. `BasePipe` documents each. */
export interface Hooks<In, Out> {
  onItem(item: Item<In, Out>): void;
  step?(): boolean;
  hasRoom(): boolean;
  isStuck?(): boolean;
  waitingOn?(): WaitingOn | undefined;
  onInputEnd?(): void;
  onClose?(timeout: number): void;
  onRelease?(): unknown;
  stats(): Stats;
}

/** How the parts of a stage have work done in it. */
export interface Tasks {
  /** Has the stage look at its state again, now or as soon as it can. */
  wake(): void;
  /** Runs `task` as the pipe's hooks run. If it throws, the pipe fails. */
  post(task: () => unknown): void;
}

export interface StageOptions<In> extends PipeOptions<In> {
  readonly name: string;
  readonly clock: Clock;
  readonly role: Role;
  readonly outCapacity: number | undefined;
  readonly onDemand: boolean;
  readonly passesOn: boolean;
}

export interface AnyStage extends Node {
  readonly lane: { close(): void } | undefined;
  readonly pipe: object;
  readonly outlet: { nextLane: unknown };
}

export class Stage<In, Out> implements Node, Supplier, InputHost<In> {
  readonly pipe: Hooks<In, Out>;
  readonly name: string;
  readonly clock: Clock;
  readonly role: Role;
  readonly links: Links = new Links(this);
  readonly audience = new Audience();
  readonly status: ReadonlyStatus;
  readonly acks: PendingAcks = new PendingAcks(this);
  readonly intake: Intake<In>;
  readonly ledger: Ledger<In, Out>;
  readonly outlet: Outlet<In, Out>;
  readonly lifecycle: Lifecycle;
  lane: Lane<In, Out> | undefined;
  /** For a pipe that gathers items: whether it has room for another, and nothing else to do until it is woken. */
  gathering: (() => boolean) | undefined;
  running = false;
  #dirty = false;
  #resting = false;
  readonly #onDemand: boolean;
  readonly #tasks = new Fifo<() => unknown>();

  constructor(pipe: Hooks<In, Out>, options: StageOptions<In>) {
    this.pipe = pipe;
    this.name = options.name;
    this.clock = options.clock;
    this.role = options.role;
    this.#onDemand = options.onDemand;
    const status = (this.status = new Status());
    const intake = (this.intake = new Intake(options.passesOn));
    const ledger = (this.ledger = new Ledger(this, options));
    const outlet = (this.outlet = new Outlet(this.ledger, options.outCapacity));
    this.lifecycle = new Lifecycle({
      node: this,
      status,
      tasks: this,
      acks: this.acks,
      intake,
      outlet,
      ledger,
      pipe,
    });
    this.outlet.conduit.supplier = this;
  }

  get output(): Node["output"] {
    return this.outlet.conduit;
  }

  get borrows(): boolean {
    return this.intake.borrows;
  }

  get takesItems(): boolean {
    return !this.#onDemand || this.outlet.wanted;
  }

  /** Makes this stage the owner of `prev`, and gives the input on which it reads it. */
  follow(prev: Pipeline<In>): Input<In> {
    const input = pipelineInput(this, prev);
    const before = findStage(prev);
    if (!before) return input;
    this.links.follow(before);
    if (before.output === input.inlet.conduit) before.outlet.nextLane = this.lane;
    before.lane?.close();
    return input;
  }

  /** The hand-off: takes an item from the pipe before, and usually passes it on, in one call. */
  arrive(inlet: Inlet<In>, value: In, receipt: Receipt | undefined): void {
    const free = !this.#dirty && dispatcher.depth < MAX_DEPTH && !this.intake.takesTurns;
    if (free && this.lane?.isOpen && inlet.join()) return this.lane.run(value, receipt);
    this.lane?.close();
    if (!free || this.running) {
      this.intake.commit(inlet);
      return this.arriveLater(value, receipt);
    }
    this.running = true;
    dispatcher.depth++;
    this.#handle(this.ledger.open(value, receipt));
    const atRest = this.ledger.held === 0 || this.gathering?.() === true;
    // The pipe before is still running, and will look for a receiver again without being told.
    if (atRest && !this.#dirty && this.outlet.clear && inlet.join()) this.ledger.retainPooled();
    else this.#pump(false);
    this.#stopRunning();
    unwind();
  }

  /** Goes on with an item that its lane cannot finish. */
  takeOver(value: In, receipt: Receipt | undefined, proceed: (item: Item<In, Out>) => void): void {
    this.lane?.close();
    this.running = true;
    this.intake.stopWaiting();
    this.#handle(this.ledger.open(value, receipt), proceed);
    this.#pump(false);
    this.#stopRunning();
  }

  /** Counts an item now, and hands it to the pipe when that is free, if it still takes items then. */
  arriveLater(value: In, receipt: Receipt | undefined): void {
    const item = this.ledger.openApart(value, receipt);
    this.post(() => (this.status.stop || this.status.cut ? item.drop("aborted") : this.#handle(item)));
  }

  demand(): void {
    if (this.outlet.conduit.closed) this.lifecycle.outputClosed();
    else if (this.ledger.held > 0 || this.role !== "relay" || !this.outlet.clear || this.#onDemand)
      this.wake();
  }

  demandNow(): void {
    this.lane?.close();
    if (this.running || dispatcher.depth >= MAX_DEPTH) return;
    dispatcher.depth++;
    this.#run(true);
    unwind();
  }

  /** Whether something has happened that a pipe in a long `step` should return for. */
  get woken(): boolean {
    return this.#dirty;
  }

  /** Has the stage look at its state again, now or as soon as it can. */
  wake(): void {
    if (this.#dirty) return;
    this.#dirty = true;
    this.lane?.close();
    if (!this.running) dispatch(this.#runIfDirty);
  }

  /** Runs `task` as the pipe's hooks run. If it throws, the pipe fails. */
  post(task: () => unknown): void {
    this.#tasks.push(task);
    this.wake();
  }

  stats(): Stats {
    return this.pipe.stats();
  }

  counts(): Stats {
    this.lane?.close();
    const { received, processed, held, dropped, droppedBy } = this.ledger;
    const { name, outlet } = this;
    const waitingOn = this.#waitingOn();
    return {
      name,
      received,
      processed,
      sent: outlet.sent,
      held,
      dropped,
      droppedBy: { ...droppedBy },
      waitingOn,
    };
  }

  readonly #runIfDirty = (): void => {
    if (this.#dirty && !this.running) this.#run(false);
  };

  #run(urgent: boolean): void {
    this.running = true;
    this.#pump(urgent);
    this.#stopRunning();
  }

  #stopRunning(): void {
    this.running = false;
    if (this.lane && this.intake.isNextInLine && this.ledger.held === 0 && this.outlet.clear) {
      this.lane?.open();
    }
  }

  #pump(urgent: boolean): void {
    do {
      this.#dirty = false;
      try {
        while (this.#tasks.length > 0) {
          this.ledger.retainPooled();
          this.#tasks.shift()();
        }
        if (this.status.flowing) this.#flow(urgent);
        this.ledger.retainPooled();
        if (this.#tasks.length === 0) this.lifecycle.advance();
      } catch (error) {
        this.lifecycle.fail(error);
        this.#dirty = true;
      }
      urgent = false;
    } while (this.#dirty);
  }

  /** Moves items out and in until the pipe is blocked, or something else needs attention. */
  #flow(urgent: boolean): void {
    for (let moved = true; moved && this.#tasks.length === 0 && this.status.flowing; urgent = false) {
      this.outlet.flush();
      moved = this.#step(urgent);
      if (this.intake.size === 0) while (moved && !this.#dirty) moved = this.#step(false);
      if (this.#tasks.length > 0 || !this.outlet.clear || !this.pipe.hasRoom()) continue;
      moved = this.intake.ask(this.#takeFrom) || moved;
    }
  }

  #step(urgent: boolean): boolean {
    const { pipe, outlet } = this;
    if (!pipe.step || !outlet.clear || (this.role === "relay" ? this.ledger.held === 0 : outlet.ended))
      return false;
    return (urgent || !this.#mustRest()) && pipe.step();
  }

  readonly #takeFrom = (inlet: Inlet<In>): boolean => {
    if (inlet.waiting || inlet.ended || !this.status.flowing || !this.takesItems || inlet.wait())
      return false;
    if (!inlet.conduit.stocked || this.#mustRest()) return false;
    this.intake.commit(inlet);
    this.#handle(this.ledger.open(inlet.conduit.take(), inlet.conduit.takeReceipt()));
    return true;
  };

  #handle(item: HeldItem<In, Out>, proceed?: (item: Item<In, Out>) => void): void {
    try {
      if (proceed) proceed(item);
      else this.pipe.onItem(item);
    } catch (error) {
      if (item.state !== "open") this.lifecycle.fail(error);
      else if (!this.status.stop) this.ledger.drop(item, "error", error);
    }
  }

  /** Whether the event loop is owed a turn first. If so, the stage is woken after it. */
  #mustRest(): boolean {
    if (!shouldYield()) return false;
    if (!this.#resting) {
      this.#resting = true;
      resumeNextTurn(() => {
        this.#resting = false;
        this.wake();
      });
    }
    return true;
  }

  #waitingOn(): WaitingOn {
    if (!this.status.flowing) return "nothing";
    if (!this.outlet.clear) return "output";
    const own = this.pipe.waitingOn?.();
    if (own) return own;
    if (this.ledger.held > 0) return "work";
    if (this.outlet.ended) return "acks";
    return this.intake.size > 0 || this.outlet.wanted ? "input" : "output";
  }
}
