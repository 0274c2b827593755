const MIB = 2 ** 20;
/** One host's. */
const MOST = 32 * MIB;
const EACH_MS = (16 * MIB) / 1000;
/** All hosts together have so many shares. */
const SHARES = 4;
const MOST_HOSTS = 1024;

/** Bytes that time refills. */
class Bucket {
  readonly #shares: number;
  #bytes: number;
  #time = Infinity;

  constructor(shares: number) {
    this.#shares = shares;
    this.#bytes = shares * MOST;
  }

  left(now: number): number {
    const refill = Math.max(now - this.#time, 0) * this.#shares * EACH_MS;
    this.#time = now;
    return (this.#bytes = Math.min(this.#bytes + refill, this.#shares * MOST));
  }

  spend(bytes: number): void {
    this.#bytes -= bytes;
  }
}

/** How many bytes each host, and all of them together, may still have inflated beyond the usual. */
export class Allowance {
  readonly #all = new Bucket(SHARES);
  /** Only the hosts that have spent some. To forget them is safe, as the total still holds. */
  readonly #hosts = new Map<string, Bucket>();

  left(host: string, now: number): number {
    return Math.floor(Math.min(this.#all.left(now), this.#hosts.get(host)?.left(now) ?? MOST));
  }

  spend(host: string, bytes: number, now: number): void {
    let bucket = this.#hosts.get(host);
    if (bucket === undefined) {
      if (this.#hosts.size === MOST_HOSTS) this.#hosts.clear();
      this.#hosts.set(host, (bucket = new Bucket(1)));
      bucket.left(now);
    }
    bucket.spend(bytes);
    this.#all.spend(bytes);
  }
}
