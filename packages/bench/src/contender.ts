// One run of one contender, in a process of its own. The result goes to the parent.
import { SUITES } from "./suites/index.js";

const [suiteName = "", name = ""] = process.argv.slice(2);
const contender = (await SUITES[suiteName]?.())?.suite.contenders[name];
if (!contender) throw new Error(`there is no contender "${name}" in the suite "${suiteName}"`);
const run = await contender();
if (process.send) process.send(run, () => process.disconnect());
else console.log(run);
