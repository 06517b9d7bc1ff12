import { FakeLocks } from '../../../spec/fake-locks';

// The property tests run on the fake locks, so those must do what the browser's do.
for (const [kind, make] of [
  ["the browser's Web Locks", () => navigator.locks],
  ["the specs' Web Locks", () => new FakeLocks().managerFor({})],
] as any) {
  describe(kind, () => {
    it('are granted in order, can be given up, and show whether they are held', async () => {
      const locks = make();
      const name = crypto.randomUUID();
      const isFree = () =>
        locks.request(name, { ifAvailable: true, mode: 'shared' }, (lock) => !!lock);
      const log: unknown[] = [await isFree()];
      const release = await new Promise<any>((granted) =>
        locks.request(name, {}, () => new Promise(granted)),
      );
      const patience = new AbortController();
      const waiters = [undefined, patience.signal, undefined].map((signal, place) =>
        locks.request(name, { signal }, () => log.push(place)).catch((error) => error.name),
      );
      log.push(await isFree());
      patience.abort();
      log.push(await waiters[1]);
      release();
      await Promise.all(waiters);
      expect([...log, await isFree()]).toEqual([true, false, 'AbortError', 0, 2, true]);
    });
  });
}
