export * from "gopipes";
export { TrackedSource } from "gopipes/testing";
