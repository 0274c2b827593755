// For the command, which gives NATS an id that outlasts a crash.

/** The key of an option of the spool that is only for the command. */
export const WITH_ID: unique symbol = Symbol.for("gopipes.spool.withId");

/** Makes what is sent in a value's place. A stored item has one `id` in every run, and no other item has it. */
export type WithId<T> = (value: T, id: string) => T;
