// For the command, which names its own flags in these errors, and keeps what is too large.
export { checkGroup, checkSubject } from "./names.js";
export { serversOf } from "./servers.js";
export { SET_ASIDE, type SetAside } from "./set-aside.js";
