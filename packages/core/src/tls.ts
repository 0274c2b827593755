// Node takes much that cannot work, and then fails every handshake. No error here shows a value, as any may be a key.
import { createPrivateKey, X509Certificate } from "node:crypto";

type Pem = string | Uint8Array | undefined;

export interface Certificates {
  readonly ca?: Buffer;
  readonly cert?: Buffer;
  readonly key?: Buffer;
}

/** Checks the authorities to trust, and a certificate with its key. `name` is the option's, such as `TCPClient tls`. */
export function checkCertificates(
  name: string,
  { ca, cert, key }: { readonly ca?: Pem; readonly cert?: Pem; readonly key?: Pem },
): Certificates {
  if ((cert === undefined) !== (key === undefined))
    throw new TypeError(`${name}.cert and tls.key must be given together`);
  return {
    // For an empty one, Node would trust its own authorities.
    ...(ca !== undefined && { ca: checkPem(`${name}.ca`, "certificates", ca, readCertificate) }),
    ...(cert !== undefined && checkIdentity(name, cert, key)),
  };
}

function checkIdentity(name: string, cert: unknown, key: unknown): Certificates {
  const pem = {
    cert: checkPem(`${name}.cert`, "a certificate", cert, readCertificate),
    key: checkPem(`${name}.key`, "a private key with no passphrase", key, createPrivateKey),
  };
  // OpenSSL itself accepts a key of another type than the certificate.
  if (!new X509Certificate(pem.cert).checkPrivateKey(createPrivateKey(pem.key)))
    throw new TypeError(`${name}.key must be the key of the first certificate in tls.cert`);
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
