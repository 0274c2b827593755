/** A fraction of a millisecond of arithmetic, with no allocation. */
export default function churn(seed: number): number {
  let x = seed + 1;
  for (let i = 0; i < 100_000; i++) {
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
  }
  return x;
}
