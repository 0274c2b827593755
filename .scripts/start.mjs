// Runs the command for `npm start`, with relative paths starting where the user is rather than at the root.
// The script begins with `exec` because npm forwards signals only to its shell, and dash does not pass them on.
// For cmd.exe, which has no `exec`, setup.mjs provides one.
process.chdir(process.env.INIT_CWD ?? ".");
await import("../packages/cli/dist/main.js");
