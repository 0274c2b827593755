import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";
import { expect, test } from "vitest";
import { checkCertificates } from "../src/tls.js";

/** One DER value, of under 256 bytes. */
function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.from([tag, ...(body.length < 128 ? [] : [0x81]), body.length, ...body]);
}

/** A key, and the smallest certificate for it: self-signed, with no names. Node has no call that makes one. */
function identity() {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const sequence = (...parts: Uint8Array[]) => der(0x30, ...parts);
  const serial = der(0x02, Buffer.of(1));
  const ed25519 = sequence(der(0x06, Buffer.of(43, 101, 112)));
  const time = der(0x17, Buffer.from("000101000000Z"));
  const spki = publicKey.export({ type: "spki", format: "der" });
  const signed = sequence(serial, ed25519, sequence(), sequence(time, time), sequence(), spki);
  const raw = sequence(signed, ed25519, der(0x03, Buffer.of(0), sign(null, signed, privateKey)));
  const key = String(privateKey.export({ type: "pkcs8", format: "pem" }));
  return { raw, cert: new X509Certificate(raw).toString(), key };
}

const { raw, cert, key } = identity();

test("certificates and keys are taken as text or bytes, and only those that are given come back", () => {
  const bytes = { cert: Buffer.from(cert), key: Buffer.from(key) };
  expect(checkCertificates("tls", {})).toStrictEqual({});
  expect(checkCertificates("tls", { ca: cert })).toStrictEqual({ ca: bytes.cert });
  expect(checkCertificates("tls", { cert, key: new TextEncoder().encode(key) })).toStrictEqual(bytes);
});

test.each([
  ["a certificate alone", { cert }, "cert and tls.key must be given together"],
  ["a key alone", { key }, "cert and tls.key must be given together"],
  ["an empty list of authorities", { ca: "" }, "ca must be certificates, in PEM form"],
  ["a certificate in DER form", { cert: raw, key }, "cert must be a certificate, in PEM form"],
  ["a key in place of the certificate", { cert: key, key }, "cert must be a certificate, in PEM form"],
  [
    "a certificate in place of the key",
    { cert, key: cert },
    "key must be a private key with no passphrase, in PEM form",
  ],
  [
    "another's key",
    { cert, key: identity().key },
    "key must be the key of the first certificate in tls.cert",
  ],
])("%s is refused, and the error shows no value", (_, options, message) => {
  expect(() => checkCertificates("Client tls", options)).toThrow(new TypeError(`Client tls.${message}`));
});
