// For the command, which names its own flags in these errors.
export { checkGroup, checkSubject } from "./names.js";
export { serversOf } from "./servers.js";
