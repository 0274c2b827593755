// What the documentation of sta, st, automi and fuego shows or promises, with the results that Go gives.
import { Channel, type SendChannel } from "@gopipes/channel";
import { collect, VirtualClock } from "@gopipes/testing";
import { describe, expect, test } from "vitest";
import { Collectors, Stream } from "../src/index.js";

const upper = (text: string) => text.toUpperCase();

describe("sta and st", () => {
  test("a slice is mapped into a function, a slice and a channel", async () => {
    const printed: string[] = [];
    await Stream.from(["a", "b", "c"])
      .map(upper)
      .into((text) => printed.push(text));
    expect(printed).toEqual(["A", "B", "C"]);
    expect(
      await Stream.from(["a", "b"])
        .map(({ length }) => length)
        .toArray(),
    ).toEqual([1, 1]);
    const channel = new Channel<string>(2);
    await Stream.from(["a", "b"]).into(channel);
    expect(await collect(channel, 2)).toEqual(["a", "b"]);
  });

  test("slices and functions that send are merged", async () => {
    const send = async (output: SendChannel<string>) => {
      await output.send("e");
      await output.send("f");
    };
    const merged = await Stream.from(["a", "b"], ["c", "d"], send, send).toArray();
    expect(merged.sort().join("")).toBe("abcdeeff");
  });

  test("a stage runs its own loop over its input", async () => {
    const lengths = Stream.from(["a", "bb"]).through((input) =>
      Stream.from<number>(async (output) => {
        for await (const text of Stream.from(input)) await output.send(text.length);
      }),
    );
    expect(await lengths.toArray()).toEqual([1, 2]);
  });

  test("bulks of four leave after a second when the source starves, to two workers", async () => {
    const clock = new VirtualClock();
    const input = new Channel<string>();
    const printed: string[][] = [];
    const running = Stream.from(input, { clock })
      .batch(4, { maxWait: 1000 })
      .map((bulk) => bulk.map(upper), { concurrency: 2, ordered: false })
      .into((bulk) => printed.push(bulk));
    await Stream.from(["a", "b"]).into(input);
    await clock.advance(999);
    expect(printed).toEqual([]);
    await clock.advance(1);
    expect(printed).toEqual([["A", "B"]]);
    input.close();
    await running;
  });

  test("three workers each make their own function, and three sinks each get all", async () => {
    const sinks: string[][] = [[], [], []];
    await Stream.from(["a", "b"])
      .mapWith(
        () => upper,
        (text, own) => own(text),
        { concurrency: 3 },
      )
      .into(...sinks.map((sink) => (text: string) => sink.push(text)));
    expect(sinks).toEqual(Array(3).fill(["A", "B"]));
  });
});

describe("automi", () => {
  const [bolt, nut, pin] = [
    { part: "bolt", bin: "x", count: 7 },
    { part: "nut", bin: "y", count: 2 },
    { part: "pin", bin: "x", count: 4 },
  ] as const;
  const parts = () => Stream.from([bolt, nut, pin]).batch();
  const rows = () =>
    Stream.from<[string, number]>([
      ["x", 7],
      ["y", 2],
      ["x", 4],
    ]).batch();
  const maps = () =>
    Stream.from([
      new Map([
        ["a", 1],
        ["b", 2],
      ]),
      new Map([["a", 3]]),
    ]);

  test("a batch is grouped by name, position or key", async () => {
    expect(await parts().groupEach("bin").first()).toEqual(
      new Map([
        ["x", [bolt, pin]],
        ["y", [nut]],
      ]),
    );
    expect((await rows().groupEach(0).first())?.get("x")).toEqual([
      ["x", 7],
      ["x", 4],
    ]);
    expect([
      ...(await maps()
        .batch()
        .groupEach((map) => map.get("a"))
        .first())!.keys(),
    ]).toEqual([1, 3]);
  });

  test("a batch is sorted by value, name, position or comparison", async () => {
    expect(await Stream.from([10, 9, 1]).batch().sortEach().first()).toEqual([1, 9, 10]);
    expect(await parts().sortEach("count").first()).toEqual([nut, pin, bolt]);
    expect(await rows().sortEach(1).first()).toEqual([
      ["y", 2],
      ["x", 4],
      ["x", 7],
    ]);
    expect(
      await parts()
        .map((all) => all.toSorted((a, b) => b.count - a.count))
        .first(),
    ).toEqual([bolt, pin, nut]);
  });

  test("a batch is summed by value, name, position, key or all keys", async () => {
    expect(await Stream.from([1, 2, 3]).batch(2).sumEach().toArray()).toEqual([3, 3]);
    expect(
      await Stream.from([[1, 2], [3]])
        .flat()
        .batch()
        .sumEach()
        .first(),
    ).toBe(6);
    expect(await parts().sumEach("count").first()).toBe(13);
    expect(await rows().sumEach(1).first()).toBe(13);
    expect(
      await maps()
        .batch()
        .sumEach((map) => map.get("a") ?? 0)
        .first(),
    ).toBe(4);
    const { groupingBy, summing } = Collectors;
    expect(
      await maps()
        .flat()
        .batch()
        .collectEach(groupingBy(0, summing(1)))
        .first(),
    ).toEqual(
      new Map([
        ["a", 4],
        ["b", 2],
      ]),
    );
  });

  test("a trigger ends a batch, and the batches are streamed again", async () => {
    const sentences = () => Stream.from(["a", ".", "b"]).batch(Infinity, { until: (word) => word === "." });
    expect(await sentences().toArray()).toEqual([["a", "."], ["b"]]);
    expect(
      await sentences()
        .flat()
        .reduce((text, word) => text + word, ">"),
    ).toBe(">a.b");
  });
});

describe("fuego", () => {
  const words = () => Stream.from(["a", "bb", "cc", "ddd"]);
  const { filtering, groupingBy, mapping, toArray, toMap } = Collectors;

  test("collectors group, map and filter, and a group that is filtered out stays, empty", async () => {
    const groups = await words().collect(
      groupingBy(
        "length",
        mapping(
          upper,
          filtering((word) => word.length > 1, toArray()),
        ),
      ),
    );
    expect([...groups]).toEqual([
      [1, []],
      [2, ["BB", "CC"]],
      [3, ["DDD"]],
    ]);
  });

  test("a duplicate key is an error, unless there is a merge", async () => {
    await expect(words().collect(toMap("length", upper))).rejects.toThrow("twice");
    expect((await words().collect(toMap("length", upper, (a, b) => a + b))).get(2)).toBe("BBCC");
  });

  test("where Go panics on an empty stream, or gives an empty Optional, the result is undefined", async () => {
    const none = () => Stream.from<number>([]);
    const results = [none().first(), none().last(), none().min(), none().average(), none().reduce((a) => a)];
    expect(await Promise.all(results)).toEqual(Array(5).fill(undefined));
  });
});
