export type Store = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

/** A table of the server's, with a list of items for each user. */
export class Shelf<Item> {
  /**
   * @param first - What each user starts with.
   * @param store - localStorage, so that all tabs see one server.
   */
  constructor(
    private readonly key: string,
    private readonly first: Item[],
    private readonly store: Store,
  ) {}

  of(username: string): Item[] {
    return this.byUser().get(username) ?? this.first;
  }

  byUser(): Map<string, Item[]> {
    return new Map(JSON.parse(this.store.getItem(this.key) ?? '[]'));
  }

  put(username: string, items: Item[]): void {
    this.store.setItem(this.key, JSON.stringify([...this.byUser().set(username, items)]));
  }

  reset(): void {
    this.store.removeItem(this.key);
  }
}

export function inMemory(): Store {
  const texts = new Map<string, string>();
  return {
    getItem: (key) => texts.get(key) ?? null,
    setItem: (key, text) => texts.set(key, text),
    removeItem: (key) => texts.delete(key),
  };
}
