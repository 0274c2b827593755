/** `ack`: it is safe. `nak`: deliver it again. `reject`: it can never succeed, so set it aside. */
export type Outcome = "ack" | "nak" | "reject";

/**
 * Tells an item's source what became of it. A receipt travels beside its value, has one holder at
 * a time, and is called exactly once. It never throws.
 */
export type Receipt = (outcome: Outcome, error?: unknown) => void;
