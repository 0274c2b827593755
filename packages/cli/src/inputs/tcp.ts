import { causeOf } from "@gopipes/core/author";
import { formatAddress } from "@gopipes/core/net";
import { type Codec, syslogFrames } from "@gopipes/io";
import { type ConnectionError, TCPListener, type TCPListenerTLS } from "@gopipes/tcp";
import { certificatesOf } from "../certificates.js";
import type { Endpoint } from "../endpoint.js";
import { stage } from "../stage.js";
import { say } from "../terminal.js";
import * as values from "../values.js";
import type { Listen } from "./listener.js";

/** Milliseconds. Senders write a frame or two at a time, and a read for each would be most of the cost. */
const GATHER = 8;
const MIB = 2 ** 20;
/** An event's line can be six times its frame, and must fit a string. */
const LARGEST_FRAME = 64 * MIB;

/** The first two bytes of a TLS connection. */
const [TLS_HANDSHAKE, TLS_VERSION] = [0x16, 0x03];

/** The option that lifts a bound, by the code of the error that it gives. */
const OPTION_FOR: Readonly<Record<string, string>> = {
  MAX_CONNECTIONS: "max-connections",
  IDLE: "idle-timeout",
};

export function prepare(url: Endpoint): Listen {
  const framing = url.choice("framing", ["auto", "counted", "newline"]);
  const maxSize = url.option("max-frame", frameSize) ?? MIB;
  const idleTimeout = url.option("idle-timeout", values.duration);
  const options = {
    listen: url.address,
    tls: url.scheme === "tls" ? tlsOf(url) : undefined,
    codec: refusingTLS(syslogFrames({ framing, maxSize })),
    maxConnections: url.option("max-connections", values.positiveInteger),
    idleTimeout: idleTimeout === 0 ? Infinity : idleTimeout,
    unfinishedBytes: Math.max(64 * MIB, 8 * maxSize),
    gather: GATHER,
  };
  const causes = { "too-large": (_: unknown, error: unknown) => `${causeOf(error)}${advice("max-frame")}` };

  return async (name, { reusePort }) => {
    const listener = await TCPListener.new({
      ...options,
      ...stage(name, causes),
      onConnectionError: sayEachKind(name),
    });
    const origin = `${url.scheme}://${formatAddress(listener.address)}`;
    if (reusePort) say(`--reuse-port is only for UDP, so ${origin} is not shared`);
    return { packets: listener, address: listener.address, notes: () => [connectionsOf(listener, origin)] };
  };
}

/** A handshake would otherwise become events of binary text, while its sender waits for an answer. */
function refusingTLS(codec: Codec<Uint8Array>): Pick<Codec<Uint8Array>, "decoder"> {
  return {
    decoder(output) {
      const decoder = codec.decoder(output);
      let isFirst = true;
      return {
        write(chunk) {
          if (isFirst && chunk[0] === TLS_HANDSHAKE && chunk[1] === TLS_VERSION)
            throw new Error("the sender speaks TLS, and needs a tls:// listener");
          isFirst = false;
          decoder.write(chunk);
        },
        end: () => decoder.end(),
        get held() {
          return decoder.held ?? 0;
        },
      };
    },
  };
}

function frameSize(text: string): number {
  const bytes = values.size(text);
  if (bytes > LARGEST_FRAME) throw new Error("Expected a size of at most 64MiB.");
  return bytes;
}

function tlsOf(url: Endpoint): TCPListenerTLS {
  const { cert, key, ca } = certificatesOf(url);
  if (!cert || !key) throw new Error("the URL needs a certificate and its key: add ?cert=FILE&key=FILE");
  return { cert, key, ca };
}

function advice(option: string | undefined): string {
  return option ? `; see the URL's option "${option}"` : "";
}

/** Anyone can make a connection fail as often as they like. The summary has the counts. */
function sayEachKind(name: string): (error: ConnectionError) => void {
  const said = new Set<string>();
  return ({ code, message }) => {
    if (!said.has(code)) say(`${name}: ${message}${advice(OPTION_FOR[code])}`);
    said.add(code);
  };
}

function connectionsOf(listener: TCPListener, origin: string): string {
  const stats = listener.stats();
  const mishaps = Object.entries({
    refused: stats.connectionsRefused,
    "failed in the handshake": stats.handshakesFailed,
    "cut off": stats.connectionsCut,
  }).flatMap(([what, count]) => (count > 0 ? `, ${what} ${count}` : []));
  return `connections to ${origin}: accepted ${stats.connectionsAccepted}${mishaps.join("")}`;
}
