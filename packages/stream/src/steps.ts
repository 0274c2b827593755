// The links of a chain of operators, each of which calls the next.
//
// They are classes, not closures, so that what was compiled for one stream still fits the next. The
// common ones spell out the call to the user's function, where they could share `Deciding`: a call that
// has a place of its own in the source can be inlined. They also settle a primitive result at once,
// since even an inlined import costs more than a `typeof`.
import { type CallContext, SKIP } from "@gopipes/core";
import { isSkip, isThenable } from "@gopipes/core/author";

export interface Step {
  /** Puts a value through this step and all those after it. Gives what comes out, or `SKIP`. */
  pass(value: unknown, context: CallContext): unknown;
}

export interface Suspended {
  /** The rest of a step, once the user's function has given its `result` for `value`. */
  proceed(result: unknown, value: unknown, context: CallContext): unknown;
}

export interface Waiter {
  /** Has `step` proceed when `result` has resolved. The step returns what this does. */
  wait(result: PromiseLike<unknown>, value: unknown, context: CallContext, step: Suspended): unknown;
}

export type Call = (value: unknown, context: CallContext) => unknown;

export type Fold = (total: never, item: never, context: CallContext) => unknown;

export interface Total {
  value: unknown;
  started: boolean;
}

export const LAST_STEP: Step = { pass: (value) => value };

abstract class Calling<Fn> implements Step, Suspended {
  constructor(
    protected readonly fn: Fn,
    protected readonly next: Step,
    private readonly waiter: Waiter,
  ) {}

  abstract pass(value: unknown, context: CallContext): unknown;

  abstract proceed(result: unknown, value: unknown, context: CallContext): unknown;

  protected settle(result: unknown, value: unknown, context: CallContext): unknown {
    return isThenable(result)
      ? this.waiter.wait(result, value, context, this)
      : this.proceed(result, value, context);
  }
}

export class Mapping extends Calling<Call> {
  pass(value: unknown, context: CallContext): unknown {
    const { fn } = this;
    const result = fn(value, context);
    if (typeof result !== "object" && typeof result !== "symbol") return this.next.pass(result, context);
    return this.settle(result, value, context);
  }

  proceed(result: unknown, _: unknown, context: CallContext): unknown {
    return isSkip(result) ? SKIP : this.next.pass(result, context);
  }
}

export class Tapping extends Calling<Call> {
  pass(value: unknown, context: CallContext): unknown {
    const { fn } = this;
    const result = fn(value, context);
    return typeof result === "object" ? this.settle(result, value, context) : this.next.pass(value, context);
  }

  proceed(_: unknown, value: unknown, context: CallContext): unknown {
    return this.next.pass(value, context);
  }
}

export class Filtering extends Calling<Call> {
  pass(value: unknown, context: CallContext): unknown {
    const { fn } = this;
    const result = fn(value, context);
    if (typeof result === "boolean") return result ? this.next.pass(value, context) : SKIP;
    return this.settle(result, value, context);
  }

  proceed(result: unknown, value: unknown, context: CallContext): unknown {
    return result ? this.next.pass(value, context) : SKIP;
  }
}

/** Keeps `total` up to date, and passes it on. One that has not `started` becomes the first item. */
export class Scanning extends Calling<Fold> {
  constructor(
    fold: Fold,
    next: Step,
    waiter: Waiter,
    private readonly total: Total,
  ) {
    super(fold, next, waiter);
  }

  pass(value: unknown, context: CallContext): unknown {
    const { fn, total } = this;
    if (!total.started) return this.settle(value, value, context);
    const result = fn(total.value as never, value as never, context);
    if (typeof result === "object") return this.settle(result, value, context);
    return this.next.pass((total.value = result), context);
  }

  proceed(result: unknown, _: unknown, context: CallContext): unknown {
    this.total.started = true;
    return this.next.pass((this.total.value = result), context);
  }
}

/** Passes a value on if `passes` says so of what `fn` gave for it. */
export class Deciding extends Calling<Call> {
  constructor(
    fn: Call,
    next: Step,
    waiter: Waiter,
    private readonly passes: (result: unknown) => boolean,
  ) {
    super(fn, next, waiter);
  }

  pass(value: unknown, context: CallContext): unknown {
    const { fn } = this;
    return this.settle(fn(value, context), value, context);
  }

  proceed(result: unknown, value: unknown, context: CallContext): unknown {
    return this.passes(result) ? this.next.pass(value, context) : SKIP;
  }
}
