/** The key of an option of the sink that is only for the command. */
export const SET_ASIDE: unique symbol = Symbol.for("gopipes.jetstream.setAside");

/** Gets an item that is too large. The sink holds it, and its source hears nothing, until `done` is called. */
export type SetAside<T> = (item: T, cause: Error, done: (kept: boolean) => void) => void;
