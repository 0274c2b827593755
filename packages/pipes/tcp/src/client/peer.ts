// Where a client connects, and how.
import net from "node:net";
import tls from "node:tls";
import { checkDuration, refuse, warnOfUnknownOptions } from "@gopipes/core/author";
import { type Address, checkAddress, familyOf, formatAddress } from "@gopipes/core/net";
import { checkCertificates } from "@gopipes/core/tls";
import type { TCPClientOptions, TCPClientTLS } from "./options.js";

const TIMEOUT = 10_000;
const KEEP_ALIVE = 30_000;

export class Peer {
  readonly url: string;
  readonly connectTimeout: number;
  readonly stallTimeout: number;
  readonly #address: Address;
  readonly #tls: tls.ConnectionOptions | undefined;

  constructor(address: string | Address, options: TCPClientOptions<never>) {
    const { tls: security = false, connectTimeout = TIMEOUT, stallTimeout = TIMEOUT } = options;
    const { host, port } = checkAddress("TCPClient address", address, 1);
    this.#address = { host: host || "localhost", port };
    this.connectTimeout = checkDuration("TCPClient connectTimeout", connectTimeout);
    this.stallTimeout = checkDuration("TCPClient stallTimeout", stallTimeout);
    if (security !== false) this.#tls = tlsOptions(security === true ? {} : security, this.#address.host);
    this.url = `${this.#tls ? "tls" : "tcp"}://${formatAddress(this.#address)}`;
  }

  get isSecure(): boolean {
    return this.#tls !== undefined;
  }

  /** Looks the name up anew each time, so a peer can move. */
  dial(): net.Socket {
    const socket = this.#tls ? tls.connect({ ...this.#address, ...this.#tls }) : net.connect(this.#address);
    return socket.once("connect", () => socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE));
  }
}

function tlsOptions(given: TCPClientTLS, host: string): tls.ConnectionOptions {
  // The value is not shown, as it may be a key in the wrong place.
  if (typeof given !== "object" || given === null || ArrayBuffer.isView(given))
    throw new TypeError("TCPClient tls must be true, false or an object such as { ca }");
  warnOfUnknownOptions("TCPClient tls", given, { ca: true, servername: true, cert: true, key: true });
  const { servername = host } = given;
  if (typeof servername !== "string" || !/^[^\s\p{Cc}]{1,255}$/u.test(servername))
    refuse("TCPClient tls.servername", "a host name or an IP address", servername);
  const name = servername.replace(/%.*/, "");
  return {
    secureContext: tls.createSecureContext(checkCertificates("TCPClient tls", given)),
    // SNI takes no address, and no dot at the end.
    ...(familyOf(name) === 0 && { servername: name.replace(/\.$/, "") }),
    checkServerIdentity: (_, certificate) => tls.checkServerIdentity(name, certificate),
    // Or a variable in the environment could turn it off.
    rejectUnauthorized: true,
  };
}
