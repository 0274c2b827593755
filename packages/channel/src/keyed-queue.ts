interface Link<K, V> {
  readonly key: K;
  readonly value: V;
  older: Link<K, V> | undefined;
  newer: Link<K, V> | undefined;
}

/**
 * A first-in, first-out queue whose entries can also be found and removed by key, all in O(1).
 * A `Map` alone keeps order too, but finding its first entry slows down with every deletion.
 */
export class KeyedQueue<K, V> {
  readonly #links = new Map<K, Link<K, V>>();
  #oldest: Link<K, V> | undefined;
  #newest: Link<K, V> | undefined;

  get size(): number {
    return this.#links.size;
  }

  get(key: K): V | undefined {
    return this.#links.get(key)?.value;
  }

  /** Adds an entry at the back. The key must not be in the queue. */
  push(key: K, value: V): void {
    const link: Link<K, V> = { key, value, older: this.#newest, newer: undefined };
    if (this.#newest) this.#newest.newer = link;
    else this.#oldest = link;
    this.#newest = link;
    this.#links.set(key, link);
  }

  peek(): V | undefined {
    return this.#oldest?.value;
  }

  shift(): V | undefined {
    return this.#oldest && this.#unlink(this.#oldest);
  }

  remove(key: K): V | undefined {
    const link = this.#links.get(key);
    return link && this.#unlink(link);
  }

  *values(): IterableIterator<V> {
    for (const link of this.#links.values()) yield link.value;
  }

  #unlink({ key, value, older, newer }: Link<K, V>): V {
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    this.#links.delete(key);
    return value;
  }
}
