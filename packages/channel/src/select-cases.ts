// The kinds of `select` case, behind one interface.
import { onAbort } from "./abort.js";
import { checkClock, checkNumber, hasMethods, refuse } from "./check.js";
import { type Clock, systemClock } from "./clock.js";
import { type Conduit, findConduit, type Receiver, type Sender } from "./conduit.js";
import { PromiseWatch } from "./promise-watch.js";
import { asResult, tryReceive, tryReceiveStock } from "./receive.js";

/** From `channel.sending(value)`. It sends nothing until a `select` picks it. */
export interface SendCase {
  readonly kind: "send";
}

/** From `timeout(ms)`. */
export interface TimeoutCase {
  readonly kind: "timeout";
}

export type CaseResult = IteratorResult<unknown, undefined>;

/** Called at the moment a waiting case commits, with a function that gives its result or throws. */
export type Commit = (result: () => CaseResult) => void;

export interface Case {
  /** Commits if it can. Only with `askSupplier` may a failed attempt run other code. */
  attempt(askSupplier: boolean): CaseResult | undefined;
  /** Starts to wait, running no other code, and returns a function that withdraws. */
  wait(commit: Commit): () => void;
  /** Tells a supplying pipe that the case waits. */
  announce?(): void;
  /** Whether an attempt now is sure to fail. */
  isIdle?(): boolean;
  /** Whether it may be ready, and cannot know until a microtask has passed. */
  isUnsure?(): boolean;
}

const CASE = Symbol.for("gopipes.selectCase");
const ACCEPTED =
  "a channel, a pipeline, channel.sending(), timeout(), an AbortSignal, a promise or undefined";
const gave = (value: unknown): CaseResult => ({ done: false, value });
const happened = (): CaseResult => gave(undefined);

export function caseOf(key: string, given: unknown): Case {
  const members = Object(given) as { readonly [CASE]?: Case; pipelineChan?: unknown; aborted?: unknown };
  const conduit = findConduit(given) ?? findConduit(members.pipelineChan);
  if (conduit) return receiveCase(conduit);
  if (members[CASE]) return members[CASE];
  if (typeof members.aborted === "boolean" && hasMethods(given, "addEventListener"))
    return signalCase(given as AbortSignal);
  if (hasMethods(given, "then")) return promiseCase(PromiseWatch.of(given as PromiseLike<unknown>));
  return refuse(`select case ${JSON.stringify(key)}`, ACCEPTED, given);
}

function receiveCase<T>(conduit: Conduit<T>): Case {
  return {
    attempt: (askSupplier) => (askSupplier ? tryReceive(conduit) : tryReceiveStock(conduit)),
    wait(commit) {
      const receiver: Receiver<T> = {
        deliver: (value, receipt) => commit(() => asResult.item(value, receipt)),
        end: () => commit(() => asResult.end(conduit)),
      };
      conduit.receivers.join(receiver);
      return () => conduit.receivers.leave(receiver);
    },
    announce: () => conduit.supplier?.demand(),
    isIdle: () => !conduit.stocked && !conduit.closed && !conduit.supplier,
  };
}

function signalCase(signal: AbortSignal): Case {
  const result = (): CaseResult => gave(signal.reason);
  return {
    attempt: () => (signal.aborted ? result() : undefined),
    wait: (commit) => onAbort(signal, () => commit(result)),
    isIdle: () => !signal.aborted,
  };
}

function promiseCase(watch: PromiseWatch): Case {
  const result = (): CaseResult => gave(watch.outcome?.());
  return {
    attempt: () => watch.outcome && result(),
    wait: (commit) => watch.onSettled(() => commit(result)),
    isIdle: () => !watch.outcome,
    isUnsure: () => watch.isNew,
  };
}

export function sendCase<T>(conduit: Conduit<T>, value: T): SendCase {
  return described("send", {
    attempt() {
      if (conduit.closed) throw conduit.closedError();
      return conduit.offer(value, undefined) ? happened() : undefined;
    },
    wait(commit) {
      const sender: Sender<T> = {
        value,
        sent: () => commit(happened),
        refused: (error) =>
          commit(() => {
            throw error;
          }),
      };
      conduit.senders.join(sender);
      return () => conduit.senders.leave(sender);
    },
    isIdle: () => !conduit.closed && !conduit.wanted && !conduit.overflow,
  });
}

/**
 * A `select` case that is ready from `ms` after this call, as Go's `time.After`. Made outside a
 * loop, it is one deadline for all its rounds. It holds a timer only while a `select` waits on it.
 */
export function timeout(ms: number, options: { readonly clock?: Clock | undefined } = {}): TimeoutCase {
  checkNumber("timeout ms", ms, { min: 0, infinite: true });
  const clock = checkClock("timeout clock", options.clock ?? systemClock);
  const deadline = clock.now() + ms;
  // A timer can fire a fraction of a millisecond before the clock shows its time.
  let fired = false;
  const isIdle = (): boolean => !fired && clock.now() < deadline;
  return described("timeout", {
    isIdle,
    attempt: () => (isIdle() ? undefined : happened()),
    wait: (commit) =>
      clock.setTimer(() => {
        fired = true;
        commit(happened);
      }, deadline - clock.now()),
  });
}

function described<const K>(kind: K, behaviour: Case): { readonly kind: K } {
  const description = { kind, [CASE]: behaviour };
  return description;
}
