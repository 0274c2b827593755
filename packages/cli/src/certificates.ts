import { causeOf } from "@gopipes/core/author";
import { type Certificates, checkCertificates } from "@gopipes/core/tls";
import type { Endpoint } from "./endpoint.js";

/** What is in the files that a URL's `ca`, `cert` and `key` name. */
export function certificatesOf(url: Endpoint): Certificates {
  const [ca, cert, key] = ["ca", "cert", "key"].map((name) => url.file(name));
  try {
    return checkCertificates("tls", { ca, cert, key });
  } catch (cause) {
    throw new Error(causeOf(cause).replace(/tls\.(\w+)/g, 'the option "$1"'), { cause });
  }
}
