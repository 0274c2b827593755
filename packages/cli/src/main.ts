#!/usr/bin/env node
// SIGHUP asks a service to reopen its files, and by default ends the process. Loading takes long enough for one
// to come, so nothing is imported before it is heard.
let hungUp = false;
const note = (): void => void (hungUp = true);
process.on("SIGHUP", note);

const { run } = await import("./program.js");
await run(() => {
  process.off("SIGHUP", note);
  return hungUp;
});
