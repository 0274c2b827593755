// Node takes much that cannot work, and then fails every handshake. No error here shows a value, as any may be a key.
import { createPrivateKey, X509Certificate } from "node:crypto";

/** `owner` is the pipe's name. For an empty `ca`, Node would trust its own authorities. */
export function checkAuthorities(owner: string, ca: unknown): Buffer {
  return checkPem(`${owner} tls.ca`, "certificates", ca, readCertificate);
}

export function checkIdentity(owner: string, cert: unknown, key: unknown): { cert: Buffer; key: Buffer } {
  const pem = {
    cert: checkPem(`${owner} tls.cert`, "a certificate", cert, readCertificate),
    key: checkPem(`${owner} tls.key`, "a private key with no passphrase", key, createPrivateKey),
  };
  // OpenSSL itself accepts a key of another type than the certificate.
  if (!new X509Certificate(pem.cert).checkPrivateKey(createPrivateKey(pem.key)))
    throw new TypeError(`${owner} tls.key must be the key of the first certificate in tls.cert`);
  return pem;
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
    throw new TypeError(`${name} must be ${what}, in PEM form`);
  }
}
