const FIRST_DRAFTS = ['How a refresh works', 'Choosing a storage'];

type Store = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

/** The server's drafts. Each is its title, with its text on the lines below. */
export class DraftShelf {
  /** @param store - localStorage, so that all tabs see one server. Default: memory. */
  constructor(
    private readonly key = 'drafts',
    private readonly store: Store = inMemory(),
  ) {}

  all(): string[] {
    return JSON.parse(this.store.getItem(this.key) ?? 'null') ?? FIRST_DRAFTS;
  }

  add(title: string, text = ''): void {
    this.store.setItem(this.key, JSON.stringify([...this.all(), `${title}\n${text}`.trim()]));
  }

  reset(): void {
    this.store.removeItem(this.key);
  }
}

function inMemory(): Store {
  const texts = new Map<string, string>();
  return {
    getItem: (key) => texts.get(key) ?? null,
    setItem: (key, text) => texts.set(key, text),
    removeItem: (key) => texts.delete(key),
  };
}
