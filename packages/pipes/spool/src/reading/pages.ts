// LMDB's file, read without LMDB, which maps it and so cannot survive a page that is missing or wrong.
// This is its data version 2 on a 64-bit, little-endian machine, as the structs in its mdb.c lay it out.
import * as fs from "node:fs";

/** Each page begins with its number, the transaction that wrote it, and its kind. */
export const PAGE_HEAD = 24;
const HEAD = { transaction: 8, kind: 18, keysEnd: 20, span: 20 };
const KIND = { branch: 1, leaf: 2, overflow: 4 };
/** Pages 0 and 1 take turns to describe the two trees: that of the free pages, and ours. */
const META = { pageSize: 48, trees: [48, 96], lastPage: 144, transaction: 152, end: 168 } as const;
const TREE = { depth: 6, root: 40 };
const NODE = { flags: 4, keySize: 6, key: 8 };
const IN_OVERFLOW = 1;
const MAGIC = 0xbe_ef_c0_de;
const VERSION = 2;
const NO_PAGE = 2n ** 64n - 1n;
const PAGE_SIZES = [4096, 8192, 16_384, 32_768, 65_536] as const;
const DEEPEST = 32;

/** A stretch of the file. */
export interface Extent {
  readonly at: number;
  readonly size: number;
}

export interface Pair {
  readonly key: Buffer;
  /** `undefined` if its pages are missing or are not its own. */
  readonly value: Extent | undefined;
}

/** Stands for the pairs of a page that is missing or wrong. */
export const GAP = Symbol("gap");

export class Pages {
  readonly #fd: number;
  readonly size: number;
  readonly pageSize: number;
  /** The description that the last commit wrote, or `undefined` if either of the two is lost. */
  readonly meta: Buffer | undefined;

  constructor(fd: number) {
    this.#fd = fd;
    this.size = fs.fstatSync(fd).size;
    const places = [0, ...PAGE_SIZES];
    const metas = places.map((at) => this.#metaAt(at)).filter((meta) => meta !== undefined);
    const [first, second] = metas;
    this.pageSize = first?.readUInt32LE(META.pageSize) ?? PAGE_SIZES[0];
    const isWhole = first && second && this.size >= 2 * this.pageSize;
    const lead = isWhole ? Number(transactionOf(first) - transactionOf(second)) : NaN;
    if (Math.abs(lead) <= 1) this.meta = lead >= 0 ? first : second;
  }

  /** Whether LMDB wrote it for another kind of machine, whose page heads are shorter. */
  get isForeign(): boolean {
    const head = this.read({ at: 0, size: PAGE_HEAD + 4 });
    if (head.length < PAGE_HEAD + 4) return false;
    return [12, 16].some((at) => head.readUInt32LE(at) === MAGIC) || head.readUInt32BE(PAGE_HEAD) === MAGIC;
  }

  /** Whether there has been a commit since this was made. */
  get hasChanged(): boolean {
    return this.meta?.toString("hex") !== new Pages(this.#fd).meta?.toString("hex");
  }

  /** Whether a commit since this was made has written over the page on which `extent` begins. */
  isOverwritten({ at }: Extent): boolean {
    const head = this.read({ at: at - (at % this.pageSize), size: PAGE_HEAD });
    if (!this.meta || head.length < PAGE_HEAD) return false;
    return head.readBigUInt64LE(HEAD.transaction) > transactionOf(this.meta) && this.hasChanged;
  }

  /** Whether the file ends before the last page that LMDB has taken. */
  get endsEarly(): boolean {
    const lastPage = this.meta ? Number(this.meta.readBigUInt64LE(META.lastPage)) : 1;
    return this.size < (lastPage + 1) * this.pageSize;
  }

  /** Gives less where the file ends. */
  read({ at, size }: Extent): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(Math.min(size, this.size - at), 0));
    return bytes.length === 0 ? bytes : bytes.subarray(0, fs.readSync(this.#fd, bytes, 0, bytes.length, at));
  }

  /** What the last commit left in a tree, in the order of the keys. */
  *walk(tree: "free" | "main"): Generator<Pair | typeof GAP> {
    const root = this.meta?.readBigUInt64LE(META.trees[tree === "free" ? 0 : 1] + TREE.root);
    if (root === undefined) yield GAP;
    else if (root !== NO_PAGE) yield* this.#below(Number(root), DEEPEST);
  }

  /** Every leaf's pairs and every large value in the file, whether or not a tree still leads to them. */
  *scan(): Generator<Pair | Extent> {
    for (let number = 2; number * this.pageSize < this.size; number++) {
      const page = this.#page(number, this.pageSize);
      const kind = page?.readUInt16LE(HEAD.kind);
      if (page && kind === KIND.leaf) yield* this.#pairsIn(page, number, { mayBeOld: true }) ?? [];
      if (page && kind === KIND.overflow) {
        const size = page.readUInt32LE(HEAD.span) * this.pageSize - PAGE_HEAD;
        yield { at: number * this.pageSize + PAGE_HEAD, size };
      }
    }
  }

  *#below(number: number, depthLeft: number): Generator<Pair | typeof GAP> {
    const page = depthLeft > 0 ? this.#page(number, this.pageSize) : undefined;
    const kind = page?.readUInt16LE(HEAD.kind);
    const children = page && kind === KIND.branch ? nodesIn(page) : undefined;
    if (children) for (const node of children) yield* this.#below(node.readUIntLE(0, 6), depthLeft - 1);
    else yield* (page && kind === KIND.leaf && this.#pairsIn(page, number)) || [GAP];
  }

  #pairsIn(leaf: Buffer, number: number, { mayBeOld = false } = {}): Pair[] | undefined {
    return nodesIn(leaf)?.map((node) => {
      const size = node.readUInt32LE();
      const keyEnd = NODE.key + node.readUInt16LE(NODE.keySize);
      const [key, rest] = [node.subarray(NODE.key, keyEnd), node.subarray(keyEnd)];
      if (node.readUInt16LE(NODE.flags) === IN_OVERFLOW)
        return { key, value: this.#overflow(rest, size, mayBeOld) };
      const at = (number + 1) * this.pageSize - rest.length;
      return { key, value: size <= rest.length ? { at, size } : undefined };
    });
  }

  /** `pointer` has the page's number and the transaction that wrote it. An old one's page can have been used again. */
  #overflow(pointer: Buffer, size: number, mayBeOld: boolean): Extent | undefined {
    if (pointer.length < 16) return undefined;
    const number = Number(pointer.readBigUInt64LE());
    const head = this.#page(number, PAGE_HEAD);
    if (head?.readUInt16LE(HEAD.kind) !== KIND.overflow) return undefined;
    if (mayBeOld && head.readBigUInt64LE(HEAD.transaction) !== pointer.readBigUInt64LE(8)) return undefined;
    const value = { at: number * this.pageSize + PAGE_HEAD, size };
    const end = (number + head.readUInt32LE(HEAD.span)) * this.pageSize;
    return value.at + size <= end && end <= this.size ? value : undefined;
  }

  /** The first `size` bytes of a page, if they are there and bear its number. */
  #page(number: number, size: number): Buffer | undefined {
    const page = this.read({ at: number * this.pageSize, size });
    return page.length === size && Number(page.readBigUInt64LE()) === number ? page : undefined;
  }

  #metaAt(at: number): Buffer | undefined {
    const meta = this.read({ at, size: META.end });
    if (meta.length < META.end || meta.readUInt32LE(PAGE_HEAD) !== MAGIC) return undefined;
    const pageSize = meta.readUInt32LE(META.pageSize);
    const fits = PAGE_SIZES.some((size) => size === pageSize) && (at === 0 || at === pageSize);
    return fits && meta.readUInt16LE(PAGE_HEAD + 4) === VERSION ? meta : undefined;
  }
}

/**
 * Makes a closed database empty, and cuts the file to two pages. Each of the two writes is a commit as LMDB's
 * own are, so a crash leaves it as it was, or empty. A file of another layout is left alone.
 */
export function emptyInPlace(fd: number): void {
  const { meta, pageSize } = new Pages(fd);
  if (!meta) return;
  for (const tree of META.trees) {
    meta.fill(0, tree + TREE.depth, tree + TREE.root);
    meta.writeBigUInt64LE(NO_PAGE, tree + TREE.root);
  }
  meta.writeBigUInt64LE(1n, META.lastPage);
  for (let commit = 0; commit < 2; commit++) {
    const transaction = transactionOf(meta) + 1n;
    meta.writeBigUInt64LE(transaction, META.transaction);
    fs.writeSync(fd, meta, PAGE_HEAD, META.end - PAGE_HEAD, Number(transaction % 2n) * pageSize + PAGE_HEAD);
    fs.fdatasyncSync(fd);
  }
  fs.ftruncateSync(fd, 2 * pageSize);
}

function transactionOf(meta: Buffer): bigint {
  return meta.readBigUInt64LE(META.transaction);
}

/** Each node, with the rest of its page behind it; or `undefined` if the page's index makes no sense. */
function nodesIn(page: Buffer): Buffer[] | undefined {
  const body = page.subarray(PAGE_HEAD);
  const indexSize = page.readUInt16LE(HEAD.keysEnd);
  if (indexSize === 0 || indexSize > body.length) return undefined;
  const nodes = Array.from({ length: indexSize >> 1 }, (_, n) => body.subarray(body.readUInt16LE(2 * n)));
  const fits = (node: Buffer): boolean =>
    node.length >= NODE.key && node.length >= NODE.key + node.readUInt16LE(NODE.keySize);
  return nodes.every(fits) ? nodes : undefined;
}
