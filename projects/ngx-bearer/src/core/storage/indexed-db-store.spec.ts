import { firstValueFrom } from 'rxjs';
import { useMswTabs } from '../../../spec/msw-tabs';

describe('the session in IndexedDB', () => {
  const apps = useMswTabs();
  const config = { contract: { logout: null } };

  it('reaches a running app and a later one, but not one with another storageKey', async () => {
    const running = apps.open(config);
    await running.auth.ready();
    const heard = firstValueFrom(running.auth.events$);
    await apps.open(config).auth.setSession({ accessToken: 'a1' });
    expect(await heard).toEqual({ type: 'signed-in' });
    expect(await apps.open(config).auth.getAccessToken()).toBe('a1');
    expect(await apps.open({ storageKey: 'other' }).auth.getAccessToken()).toBeNull();
    await running.auth.logout();
    expect(await apps.open(config).auth.getAccessToken()).toBeNull();
  });

  it('is stored where format version 1 put it', async () => {
    await apps.open().auth.setSession({ accessToken: 'a1' });
    const result = (request) =>
      new Promise<any>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open('ngx-bearer'));
    const text = await result(
      database.transaction('sessions').objectStore('sessions').get(apps.storageKey()),
    );
    database.close();
    expect(JSON.parse(text)).toEqual({
      version: 1,
      session: jasmine.objectContaining({ tokens: { accessToken: 'a1' } }),
    });
  });

  for (const [name, breakIt] of [
    ['blocked', () => spyOn(indexedDB, 'open').and.throwError('SecurityError')],
    ['full', () => spyOn(IDBObjectStore.prototype, 'put').and.throwError('QuotaExceededError')],
  ] as const) {
    it(`falls back to memory when it is ${name}`, async () => {
      spyOn(console, 'warn');
      breakIt();
      const { auth } = apps.open();
      await auth.setSession({ accessToken: 'a1' });
      expect(await auth.getAccessToken()).toBe('a1');
      expect(console.warn).toHaveBeenCalled();
    });
  }
});
