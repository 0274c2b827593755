// Fails unless the time from a datagram to its lines is linear in its size, in every format and hostile shape.
import {
  createDecoder,
  createScanner,
  type Datagram,
  type Format,
  formatEvent,
  FORMATS,
  isScanned,
  PARSERS,
} from "@gopipes/codecs";
import { figure } from "../compare.js";
import { FIELD_SHAPES } from "../linear/field-shapes.js";
import { GELF_SHAPES } from "../linear/gelf-shapes.js";
import { growthOf, LARGE, SMALL } from "../linear/growth.js";
import { SHAPES } from "../linear/shapes.js";
import { STATSD_SHAPES } from "../linear/statsd-shapes.js";
import type { Run, Suite } from "../suite.js";

/** A way from a datagram to its lines. */
type Way = (format: Format) => (packet: Datagram) => unknown;

const throughEvents: Way = (format) => {
  const decode = createDecoder({ format, parse: PARSERS });
  // Counting the bytes makes V8 join the pieces of a string, as a write would.
  return (packet) => decode(packet).map((event) => Buffer.byteLength(formatEvent(event)));
};

const directly: Way = (format) => {
  const scan = createScanner({ format, parse: PARSERS });
  const view = new DataView(new ArrayBuffer(2 ** 20));
  return (packet) => scan(packet).map((item) => (isScanned(item) ? item.writeTo(view, 0) : item));
};

async function worstOf(way: Way): Promise<Run> {
  const [address, receivedAt] = [{ host: "127.0.0.1", port: 514 }, Date.now()];
  const results = FORMATS.flatMap((format) => {
    const convert = way(format);
    const shapes = { ...SHAPES, ...FIELD_SHAPES, ...STATSD_SHAPES, ...GELF_SHAPES };
    return Object.entries(shapes).map(([shapeName, shape]) => {
      const name = `"${shapeName}" as ${format}`;
      return { name, ...growthOf(name, (data) => convert({ data, address, receivedAt }), shape) };
    });
  });
  const worst = results.reduce((a, b) => (b.growth > a.growth ? b : a));
  const slowest = results.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));
  return {
    score: worst.growth,
    proof: `${results.length} cases`,
    extras: { "Slowest datagram, ms": slowest.milliseconds },
    note: `the worst is ${worst.name}, and the slowest ${slowest.name}`,
  };
}

export const suite: Suite = {
  title: `Hostile datagrams: time for each byte in ${figure(LARGE)} bytes over that in ${figure(SMALL)}, at worst`,
  unit: "times",
  baselines: [],
  contenders: { directly: () => worstOf(directly), "through events": () => worstOf(throughEvents) },
};
