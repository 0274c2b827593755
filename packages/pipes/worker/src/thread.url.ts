/**
 * Where a thread's code is. A bundle would leave a file behind, so the build replaces this module by one that
 * has the code in a `data:` URL. This one serves when the pipe runs as source, which a thread cannot load.
 */
export const url: string = new URL("../dist/thread.js", import.meta.url).href;
