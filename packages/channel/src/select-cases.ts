// The three kinds of `select` case, behind one interface.
import { checkClock, checkNumber, refuse } from "./check.js";
import { type Clock, systemClock } from "./clock.js";
import { type Conduit, findConduit, type Receiver, type Sender } from "./conduit.js";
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
}

const CASE = Symbol.for("gopipes.selectCase");
const happened = (): CaseResult => ({ done: false, value: undefined });

export function caseOf(key: string, given: unknown): Case {
  const conduit = findConduit(given);
  if (conduit) return receiveCase(conduit);
  return (
    (given as { readonly [CASE]?: Case } | null)?.[CASE] ??
    refuse(
      `select case ${JSON.stringify(key)}`,
      "a channel, channel.sending(), timeout() or undefined",
      given,
    )
  );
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
  return described("timeout", {
    attempt: () => (fired || clock.now() >= deadline ? happened() : undefined),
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
