import { pathOf } from "./installed.js";

/** Playwright's launch options for the machine's own Chromium, which can then reach only loopback. */
export const chromiumOptions = () => ({
  executablePath: pathOf("chromium"),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});
