// Runs a built example in this process, so that it gets the signals, and where the user is.
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { filesIn, root } from "./workspace.mjs";

const dist = join(root, "examples/dist");
const names = filesIn(dist).map((file) => basename(file, ".js"));
const [, , wanted = "", ...args] = process.argv;
const name = basename(wanted, ".ts");

if (!names.includes(name)) {
  if (wanted) console.error(`There is no example named ${JSON.stringify(wanted)}.`);
  console.error(`Usage: npm run example -- NAME [ARGUMENTS]\nNAME is one of: ${names.join(", ")}`);
  process.exit(2);
}

const program = join(dist, `${name}.js`);
process.argv = [process.execPath, program, ...args];
process.chdir(process.env.INIT_CWD ?? ".");
await import(pathToFileURL(program).href);
