import type { ReceiveChannel } from "./channel.js";
import { checkObject } from "./check.js";
import { type Case, caseOf, type CaseResult, type SendCase, type TimeoutCase } from "./select-cases.js";
import { resolvedFairly } from "./turn.js";
import { abortWith, fail, succeed, throwIfAborted, type Waiting, type WaitOptions } from "./waiting.js";

type Receivable<T> = ReceiveChannel<T> | { readonly pipelineChan: ReceiveChannel<T> };

/**
 * A channel or a pipeline to receive from, a send, a timeout, a signal or a promise. `undefined` is never
 * ready, as Go's nil channel.
 */
export type SelectCase =
  | Receivable<unknown>
  | SendCase
  | TimeoutCase
  | AbortSignal
  | PromiseLike<unknown>
  | undefined;

/** The case that was picked. `done` is true when it was a receive that found the end. */
export type Selected<Cases> = { [K in keyof Cases & string]-?: Picked<K, Cases[K]> }[keyof Cases & string];

type Picked<K, C> =
  C extends Receivable<infer T>
    ? { key: K; done: false; value: T } | { key: K; done: true; value: undefined }
    : C extends undefined
      ? never
      : { key: K; done: false; value: ValueOf<C> };

type ValueOf<C> = C extends AbortSignal ? unknown : C extends PromiseLike<unknown> ? Awaited<C> : undefined;

export interface SelectOptions extends WaitOptions {
  /** Among ready cases, pick the first in key order rather than one at random. */
  readonly priority?: boolean | undefined;
}

type Entry = readonly [key: string, behaviour: Case];

/**
 * Waits until one case is ready, and performs only that one. It rejects as the picked case would: for a send
 * on a closed channel, a channel closed with an error, a failed pipeline or a rejected promise. If it is
 * aborted, no case was performed.
 *
 * @example
 * const picked = await select({ job: jobs, idle: timeout(500) });
 * if (picked.key === "job" && !picked.done) console.log(picked.value);
 */
export function select<Cases extends { [K in keyof Cases]: SelectCase }>(
  cases: Cases,
  options: SelectOptions = {},
): Promise<Selected<Cases>> {
  try {
    const entries = entriesOf(cases, options.priority);
    const { signal } = options;
    return couldOvertakePromise(entries)
      ? Promise.resolve().then(() => choose(entries, signal))
      : choose(entries, signal);
  } catch (error) {
    return Promise.reject(error);
  }
}

/**
 * Go's `select` with a `default`: performs a case that is ready now, or returns `undefined`. A promise cannot
 * be read at once, so it is never ready until a microtask after a `select` or `trySelect` first saw it.
 */
export function trySelect<Cases extends { [K in keyof Cases]: SelectCase }>(
  cases: Cases,
  options: Pick<SelectOptions, "priority"> = {},
): Selected<Cases> | undefined {
  return attempt(entriesOf(cases, options.priority), true);
}

function entriesOf(cases: object, priority = false): Entry[] {
  const entries: Entry[] = [];
  for (const [key, given] of Object.entries(checkObject("select cases", cases))) {
    if (given === undefined) continue;
    const place = priority ? entries.length : Math.floor(Math.random() * (entries.length + 1));
    entries.splice(place, 0, [key, caseOf(key, given)]);
  }
  return entries;
}

/** Whether a case could win now, only because a promise has had no time to show that it has settled. */
function couldOvertakePromise(entries: Entry[]): boolean {
  return entries.some(([, one]) => one.isUnsure?.()) && !entries.every(([, one]) => one.isIdle?.());
}

function choose<Cases>(entries: Entry[], signal: AbortSignal | undefined): Promise<Selected<Cases>> {
  throwIfAborted(signal);
  // Asking a pipe for an item runs users' code, which can make an earlier case ready, or abort.
  const ready = attempt<Cases>(entries, true) ?? attempt<Cases>(entries, false);
  if (ready) return resolvedFairly(ready);
  throwIfAborted(signal);
  return new Promise((resolve, reject) => new Selecting(resolve, reject).wait(entries, signal));
}

function attempt<Cases>(entries: Entry[], askSuppliers: boolean): Selected<Cases> | undefined {
  for (const [key, behaviour] of entries) {
    const result = behaviour.attempt(askSuppliers);
    if (result) return selected(key, result);
  }
  return undefined;
}

function selected<Cases>(key: string, { done, value }: CaseResult): Selected<Cases> {
  return { key, done, value } as Selected<Cases>;
}

class Selecting<Cases> implements Waiting<Selected<Cases>> {
  stopListening: (() => void) | undefined;
  #withdrawals: (() => void)[] = [];

  constructor(
    readonly resolve: (result: Selected<Cases>) => void,
    readonly reject: (error: unknown) => void,
  ) {}

  wait(entries: Entry[], signal: AbortSignal | undefined): void {
    if (signal) abortWith(this, signal);
    this.#withdrawals = entries.map(([key, behaviour]) =>
      behaviour.wait((result) => this.#commit(key, result)),
    );
    for (const [, behaviour] of entries) if (this.#withdrawals.length > 0) behaviour.announce?.();
  }

  withdraw(): void {
    for (const withdraw of this.#withdrawals.splice(0)) withdraw();
  }

  #commit(key: string, result: () => CaseResult): void {
    this.withdraw();
    try {
      succeed(this, selected(key, result()));
    } catch (error) {
      fail(this, error);
    }
  }
}
