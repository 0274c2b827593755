// Asks what a change means for the next release, and records it. Usage: npm run changeset
// Only `add` is offered: Changesets' `version` does not know the root package, and its `publish` has a default registry.
import { CHANGESETS, runOrExit } from "./workspace.mjs";

runOrExit("Changesets", "npx", ["-y", CHANGESETS, "add", ...process.argv.slice(2)], { stdio: "inherit" });
