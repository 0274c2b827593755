const GENERATION = 8192;

/** Remembers at least the latest 8,192 messages, and at most twice as many, each for a time. */
export class RecentMessages<Message> {
  readonly #lifetime: number;
  #newer = new Map<string, { readonly message: Message; readonly since: number }>();
  #older = new Map(this.#newer);

  constructor(lifetime: number) {
    this.#lifetime = lifetime;
  }

  get(key: string, now: number): Message | undefined {
    const entry = this.#newer.get(key) ?? this.#older.get(key);
    return entry && Math.abs(now - entry.since) <= this.#lifetime ? entry.message : undefined;
  }

  set(key: string, message: Message, now: number): void {
    if (this.#newer.size === GENERATION) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(key, { message, since: now });
  }

  delete(key: string): void {
    this.#newer.delete(key);
    this.#older.delete(key);
  }
}
