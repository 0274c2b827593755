import { expect, test } from "vitest";
import { passKeys, SUBJECTS } from "./many-keys.js";

test.each(Object.entries(SUBJECTS))(
  "a million distinct keys pass through %s in flat memory",
  async (name, subject) => {
    const heaps: number[] = [];
    const seconds: number[] = [];
    let before = process.cpuUsage();
    const stats = await passKeys(subject, 1_000_000, 10_000, () => {
      const { user, system } = process.cpuUsage(before);
      seconds.push((user + system) / 1e6);
      gc!();
      heaps.push(process.memoryUsage().heapUsed / 1e6);
      before = process.cpuUsage();
    });
    const shown = (figures: number[]) => figures.map((figure) => figure.toFixed(2)).join(" ");
    console.log(`${name}, for each 100,000 keys\n  heap, MB: ${shown(heaps)}\n  CPU, s:   ${shown(seconds)}`);

    expect(stats).toMatchObject({ processed: 2_000_000, dropped: 0 });
    expect(heaps).toHaveLength(10);
    // Four bytes kept for each key would exceed this.
    expect(Math.max(...heaps) - heaps[0]!).toBeLessThan(3);
  },
  600_000,
);
