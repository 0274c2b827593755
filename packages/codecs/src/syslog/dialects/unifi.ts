import { CHAINED_HOST, HOST, pattern } from "../patterns.js";
import { type Dialect, optional, tag } from "./dialect.js";

const MAC = "[\\da-fA-F]{12}";
const WORD = String.raw`[\w.+-]{1,64}`;
const DEVICE = `${MAC},${WORD}|${WORD},${MAC},${WORD}`;

/** `ap-hall 0200c0000201,U6-Lite-6.5.1+100: hostapd[412]: `. Older firmware has `("MODEL,MAC,VERSION") `. */
export const accessPoint: Dialect = [
  pattern`(?:(?<hostname>${CHAINED_HOST}) )?\(?"?(?<device>${DEVICE})"?\)?:?(?: :)?(?: |$)`,
  optional(tag),
];

/** Gateways send their name twice: `gate gate dnsmasq[7]: `. */
export const gateway: Dialect = [
  pattern`(?<hostname>${HOST}) \k<hostname> (?=\[[A-Z]|kernel: |[^ ]{1,128}\[\d{1,10}\]:)`,
  optional(tag),
];
