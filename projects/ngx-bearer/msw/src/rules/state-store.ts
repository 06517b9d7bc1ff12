import { type ServerState, emptyState } from './server-state';

/** Runs a step on the state, atomically. What the step changed before it threw is kept. */
export type Transact = <T>(step: (state: ServerState) => T) => Promise<T>;

export function inMemory(): Transact {
  const state = emptyState();
  return async (step) => step(state);
}

/** One state for all tabs, as one server would have, and still there after a reload. */
export function inIndexedDb(name: string): Transact {
  return (step) =>
    new Promise((resolve, reject) => {
      const request = indexedDB.open('ngx-bearer-mock-server');
      request.addEventListener('upgradeneeded', () => request.result.createObjectStore('servers'));
      request.addEventListener('error', () => reject(request.error));
      request.addEventListener('success', () => {
        const servers = request.result.transaction('servers', 'readwrite').objectStore('servers');
        request.result.close();
        servers.transaction.addEventListener('abort', () => reject(servers.transaction.error));
        const read = servers.get(name);
        read.addEventListener('success', () => {
          const state: ServerState = read.result ?? emptyState();
          let settle: () => void;
          try {
            const result = step(state);
            settle = () => resolve(result);
          } catch (error) {
            settle = () => reject(error);
          }
          servers.put(state, name);
          servers.transaction.addEventListener('complete', settle);
        });
      });
    });
}
