// What `AsyncLocalStorage` holds at one moment. A stage is woken from anywhere: by a sender, a reader,
// or a turn of the event loop that all chains share. It must not run in what they have stored.

interface Resource {
  readonly [key: symbol]: unknown;
  runInAsyncScope<A, B, C, R>(work: (a: A, b: B, c: C) => R, self: undefined, a: A, b: B, c: C): R;
}

/** Asked for rather than imported, as a browser has no such module, and no such context. */
const asyncHooks = (globalThis.process as Partial<NodeJS.Process> | undefined)?.getBuiltinModule?.(
  "async_hooks",
);

/** What Node keeps on a resource besides the stores. */
const IDENTITY = /async_id|destroyed/;

export class AsyncContext {
  /** Not `#`, as `equals` reads it from a context that may come from another copy of this package. */
  private readonly resource: Resource | undefined =
    asyncHooks && (new asyncHooks.AsyncResource("GopipesPipe") as unknown as Resource);

  /** Calls `work` in the context in which this object was made. The arguments spare the caller a closure. */
  run<A, B, C, R>(work: (a: A, b: B, c: C) => R, a: A, b: B, c: C): R {
    return this.resource ? this.resource.runInAsyncScope(work, undefined, a, b, c) : work(a, b, c);
  }

  /**
   * Whether both are known to hold the same stores, so that a switch between them can be skipped. Node keeps
   * those under symbols. Where they are not to be seen, the answer is no, which only costs time.
   */
  equals({ resource: theirs }: AsyncContext): boolean {
    const ours = this.resource;
    if (!ours || !theirs) return ours === theirs;
    const keys = Object.getOwnPropertySymbols(ours);
    if (keys.length === 0 || keys.length !== Object.getOwnPropertySymbols(theirs).length) return false;
    return keys.every(
      (key) => key in theirs && (Object.is(ours[key], theirs[key]) || IDENTITY.test(key.toString())),
    );
  }
}
