import type { Shape } from "./shapes.js";

export const SMALL = 4000;
export const LARGE = 64_000;
/** Linear work can pass 1, as V8 takes fresh pages from the kernel for each string of over 128 KiB. */
const MOST_GROWTH = 4;
const TRIES = 3;
/** For a result that is high, which a slow spell of the machine can cause. */
const MOST_TRIES = 8;
const HIGH_GROWTH = 2;
const SHORTEST_TRY_MS = 0.2;

export interface Growth {
  /** The time for each byte of a large datagram, over that of a small one: 1 if linear, and 16 if quadratic. */
  readonly growth: number;
  /** For one large datagram. */
  readonly milliseconds: number;
}

/** In milliseconds. Other processes do not count. */
function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** How the cost of `work` grows on one shape. Throws, with `name`, if that is far above linear. */
export function growthOf(name: string, work: (data: Buffer) => unknown, shape: Shape, now = cpuTime): Growth {
  // Two datagrams take turns, so that a cache of the last result hides nothing.
  const [small, large] = [[SMALL, SMALL + 50].map(shape), [LARGE, LARGE + 50].map(shape)];
  let turn = 0;
  const timeForAByte = (pair: readonly Buffer[]): number => {
    const start = now();
    let bytes = 0;
    // As many bytes of either size, so that both meet the collector as often.
    while (bytes < LARGE || now() - start < SHORTEST_TRY_MS) {
      const data = pair[turn++ % 2]!;
      work(data);
      bytes += data.length;
    }
    return (now() - start) / bytes;
  };

  let [ofSmall, ofLarge] = [Infinity, Infinity];
  for (let tries = 0; tries < (ofLarge > HIGH_GROWTH * ofSmall ? MOST_TRIES : TRIES); tries++) {
    ofSmall = Math.min(ofSmall, timeForAByte(small));
    ofLarge = Math.min(ofLarge, timeForAByte(large));
  }
  const growth = ofLarge / ofSmall;
  if (growth <= MOST_GROWTH) return { growth, milliseconds: ofLarge * LARGE };
  throw new Error(
    `parse time is not linear for ${name}: a byte takes ${growth.toFixed(1)} times as long in ${LARGE} ` +
      `bytes as in ${SMALL}, and the limit is ${MOST_GROWTH}`,
  );
}
