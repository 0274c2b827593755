// The listener's side of TLS: its certificate, and why a handshake has failed, in a user's words.
import { createPrivateKey, X509Certificate } from "node:crypto";
import { createServer, type Server, type TLSSocket } from "node:tls";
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
  const { cert, key, ca } = Object(tls) as Partial<TCPListenerTLS>;
  const pem = {
    cert: checkPem("cert", "a certificate", cert, readCertificate),
    key: checkPem("key", "a private key with no passphrase", key, createPrivateKey),
    ca: ca === undefined ? undefined : checkPem("ca", "certificates", ca, readCertificate),
  };
  // OpenSSL itself accepts a key of another type than the certificate, and then fails every handshake.
  if (!new X509Certificate(pem.cert).checkPrivateKey(createPrivateKey(pem.key)))
    throw new TypeError("TCPListener tls.key must be the key of the first certificate in tls.cert");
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

function readCertificate(bytes: Buffer): unknown {
  // This would take DER too, which TLS does not.
  return new X509Certificate(bytes.toString());
}

function checkPem(name: string, what: string, value: unknown, read: (bytes: Buffer) => unknown): Buffer {
  try {
    const bytes = Buffer.from(value as string);
    read(bytes);
    return bytes;
  } catch {
    throw new TypeError(`TCPListener tls.${name} must be ${what}, in PEM form`);
  }
}
