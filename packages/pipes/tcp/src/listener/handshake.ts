// The listener's side of TLS: its certificate, and why a handshake has failed, in a user's words.
import { createServer, type Server, type TLSSocket } from "node:tls";
import { checkCertificates } from "@gopipes/core/tls";
import type { Cause } from "./connection-error.js";
import type { TCPListenerTLS } from "./options.js";

/** Node's own timeout is put out of reach, as the listener's runs on the pipe's clock. */
const NEVER = 2 ** 31 - 1;

const NOT_TLS = { code: "NOT_TLS", text: "the sender does not speak TLS, and may be sending plain text" };
const BY_CODE: Readonly<Record<string, string>> = {
  ERR_SSL_PEER_DID_NOT_RETURN_A_CERTIFICATE: "the sender showed no certificate, and one is required",
  ERR_SSL_UNSUPPORTED_PROTOCOL: "the sender's version of TLS is too old",
  ERR_SSL_NO_SHARED_CIPHER: "the sender has no cipher that suits our certificate",
  ECONNRESET: "the sender hung up, and may not trust our certificate",
};

/** A server that never listens, and is given the connections of one that does. No error shows what it was given. */
export function secureServer(tls: TCPListenerTLS): Server {
  // A listener must have both, so a missing one is checked as an empty one.
  const { cert = "", key = "", ca } = Object(tls) as Partial<TCPListenerTLS>;
  const pem = checkCertificates("TCPListener tls", { cert, key, ca });
  const requestCert = ca !== undefined;
  return createServer({ ...pem, requestCert, rejectUnauthorized: true, handshakeTimeout: NEVER });
}

export function handshakeCause(error: Error, socket: TLSSocket): Cause {
  // Despite its type, this is OpenSSL's code.
  const refusal: unknown = socket.authorizationError;
  if (typeof refusal === "string") {
    const isDated = refusal === "CERT_HAS_EXPIRED" || refusal === "CERT_NOT_YET_VALID";
    const fault = isDated ? "is not valid now" : 'is not one that the authority in "ca" vouches for';
    return { code: refusal, text: `the sender's certificate ${fault} (${refusal})` };
  }
  const cause = tlsCause(error);
  if (/WRONG_VERSION_NUMBER|HTTP|PACKET_LENGTH_TOO_LONG|UNKNOWN_PROTOCOL/.test(cause.code)) return NOT_TLS;
  if (/ALERT_.*(CERTIFICATE|UNKNOWN_CA)/.test(cause.code))
    return { ...cause, text: `the sender refuses our certificate (${cause.text})` };
  return { ...cause, text: BY_CODE[cause.code] ?? cause.text };
}

/** OpenSSL's message has several lines and its source paths, and its `reason` has neither. */
export function tlsCause(error: Error): Cause {
  const { code = "TLS", reason = code } = error as { code?: string; reason?: string };
  return { code, text: reason };
}
