// The items that contenders are given, and the check on what they make of them.

/** Depends on the order of the values, and stays a small integer. */
export class Digest {
  value = 0;
  readonly add = (x: number): void => {
    this.value = (Math.imul(this.value, 31) + x) & 0x3fffffff;
  };
}

export function* numbers(count: number): Generator<number> {
  for (let i = 0; i < count; i++) yield i;
}
