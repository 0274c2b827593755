// Where a stage's items come from, and what closing and aborting mean for each kind of input.
import { Channel, type ReceiveChannel } from "@gopipes/channel";
import {
  causeOf,
  type Conduit,
  conduitOf,
  findConduit,
  hasMethods,
  nextTurn,
  type Receipt,
  refuse,
  warn,
} from "@gopipes/channel/internal";
import { findStage } from "../graph/find.js";
import type { Node } from "../graph/node.js";
import { CHANSIZE, type Pipeline } from "../pipeline.js";
import type { Lifecycle } from "../shutdown/lifecycle.js";
import { Inlet, type InletHost } from "./inlet.js";
import type { Tasks } from "./runner.js";

export interface Input<In> {
  readonly inlet: Inlet<In>;
  /** Whether the channel is the caller's, and outlives the stage. */
  readonly borrowed?: true;
  /** Brings the input to its end, losing nothing. It may be called more than once. */
  close(): void;
  /** Ends the input at once. Whatever it leaves in a channel that the stage owns goes to the ledger. */
  abort(cause: unknown): void;
  /** Resolves once the input has let go of its own resources. It never rejects. */
  released?(): Promise<unknown>;
}

/** What inputs need of their stage. */
export interface InputHost<In> extends InletHost<In>, Pick<Node, "name" | "role" | "status"> {
  readonly lifecycle: Pick<Lifecycle, "inherit">;
  readonly runner: Pick<Tasks, "post">;
  arriveLater(value: In, receipt: Receipt | undefined): void;
}

/** Throws unless `prev` is a pipeline that has no owner yet, and can be in a chain with our pipes. */
export function checkPipeline(name: string, prev: Pipeline<unknown>): void {
  if (findConduit(prev))
    throw new TypeError(`${name} prev must be a Pipeline, got a Channel; use newWithChannel`);
  if (!hasMethods(prev, "close") || !prev.pipelineChan) {
    refuse(`${name} prev`, "a Pipeline, with a pipelineChan and close()", prev);
  }
  findStage(prev);
  if (conduitOf(`${name} prev.pipelineChan`, prev.pipelineChan).owned) {
    throw new Error(
      `${name} prev already has an owner. Use a BroadcastPipe to give each reader every item, ` +
        "or newWithChannel(prev.outChan) to share the items among them",
    );
  }
}

export function ownInput<In>(stage: InputHost<In>): Input<In> & { channel: Channel<In> } {
  const channel = new Channel<In>(CHANSIZE);
  return { ...ownedInput(stage, conduitOf("inChan", channel)), channel, close: () => channel.close() };
}

export function borrowedInput<In>(stage: InputHost<In>, channel: ReceiveChannel<In>): Input<In> {
  const inlet = new Inlet(stage, conduitOf<In>("channel", channel));
  return {
    inlet,
    borrowed: true,
    close() {
      // An open channel may be a long queue that others share, so what is in it stays there.
      if (inlet.conduit.closed || stage.role === "duplex") inlet.finish();
      else inlet.leave();
    },
    abort: () => inlet.leave(),
  };
}

export function pipelineInput<In>(stage: InputHost<In>, prev: Pipeline<In>): Input<In> {
  const conduit = conduitOf<In>("prev.pipelineChan", prev.pipelineChan);
  conduit.owned = true;
  const input = ownedInput(stage, conduit);
  // A chain closes and aborts its own stages, in a loop rather than by one calling the next.
  return findStage(prev) ? input : foreignInput(stage, prev, input);
}

function ownedInput<In>(stage: InputHost<In>, conduit: Conduit<In>): Input<In> {
  const inlet = new Inlet(stage, conduit);
  return {
    inlet,
    close() {},
    abort(cause) {
      inlet.leave();
      conduit.cancel(cause, (value, receipt) => stage.arriveLater(value, receipt));
    },
  };
}

/** A `Pipeline` that is not built on this base, and can only be called. */
function foreignInput<In>(stage: InputHost<In>, prev: Pipeline<In>, owned: Input<In>): Input<In> {
  let closed: Promise<void> | undefined;
  let aborted: Promise<unknown> | undefined;
  let stopWaiting: (() => void) | undefined;

  const close = (): Promise<void> =>
    (closed ??= call(() => prev.close())
      .then(nextTurn, (error: unknown) => stage.lifecycle.inherit(error))
      .then(() => stage.runner.post(() => owned.inlet.finish())));

  return {
    inlet: owned.inlet,
    close: () => void close(),
    abort(cause) {
      if (prev.abort) {
        aborted = call(() => prev.abort?.(cause)).catch((error: unknown) =>
          warn(`The pipeline before ${stage.name} failed to abort: ${causeOf(error)}`, "GOPIPES_FAILURE"),
        );
      } else void close();
      owned.abort(cause);
      stopWaiting?.();
    },
    // Its `close()` may never settle, so an abort does not wait for that.
    async released() {
      if (!stage.status.stop && !stage.status.cut)
        await Promise.race([close(), new Promise<void>((stop) => (stopWaiting = stop))]);
      await aborted;
    },
  };
}

async function call(method: () => unknown): Promise<unknown> {
  return await method();
}
