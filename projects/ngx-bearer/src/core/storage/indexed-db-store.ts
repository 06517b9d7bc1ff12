import type { AtomicStore } from '../hooks';

const DATABASE = 'ngx-bearer';
const TABLE = 'sessions';

/**
 * IndexedDB orders the transactions of all tabs, where localStorage gives each tab a cache of its
 * own and loses updates. No connection is kept: one can go stale, or block another tab.
 */
export function indexedDbStore(key: string): AtomicStore {
  return async (change) => {
    const database = await new Promise<IDBDatabase>((resolve, reject) => {
      const opening = indexedDB.open(DATABASE);
      opening.onupgradeneeded = () => opening.result.createObjectStore(TABLE);
      opening.onsuccess = () => resolve(opening.result);
      opening.onerror = () => reject(opening.error);
    });
    await new Promise((resolve, reject) => {
      const transaction = database.transaction(TABLE, 'readwrite');
      const table = transaction.objectStore(TABLE);
      const reading = table.get(key);
      reading.onsuccess = () => {
        const stored: string | null = reading.result ?? null;
        try {
          const next = change(stored);
          // With nothing to write, there is no commit to wait for.
          if (next === stored) return resolve(undefined);
          if (next) table.put(next, key);
          else table.delete(key);
        } catch {
          transaction.abort();
        }
      };
      transaction.oncomplete = resolve;
      // When the site's data is cleared, Chromium may fire only the last two.
      transaction.onabort = transaction.onerror = database.onclose = reject;
    }).finally(() => database.close());
  };
}
