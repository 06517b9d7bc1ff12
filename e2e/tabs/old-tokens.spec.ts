import sirv from 'sirv';
import { Tab, expect, signOuts, test } from '../support/harness';

for (const host of ['127.0.0.1', 'intranet.test']) {
  for (const hasOutage of [false, true]) {
    test(`tabs that start together on ${host} take old tokens over once${hasOutage ? ', through an outage' : ''}`, async ({
      browser,
      request,
      servers,
    }) => {
      const files = sirv('tmp/login-app/browser', { single: true });
      const origin = await servers.listen((incoming, outgoing) =>
        files(Object.assign(incoming, { url: incoming.url!.replace('/shop', '') }), outgoing),
      );
      const url = `${origin.replace('127.0.0.1', host)}/shop/notes`;

      for (let round = 0; round < 4; round++) {
        const api = await servers.backend('refresh-token');
        const old = await (
          await request.post(`${api.apiUrl}/auth/login`, {
            data: { username: 'editor', password: 'editor' },
          })
        ).json();
        await api.server.expire();
        await api.server.setOutage(hasOutage ? 503 : null);
        const context = await browser.newContext({
          storageState: {
            cookies: [],
            origins: [
              {
                origin: new URL(url).origin,
                localStorage: ['access_token', 'refresh_token'].map((name) => ({
                  name,
                  value: old[name],
                })),
              },
            ],
          },
        });
        const setup = {
          config: { apiUrl: api.apiUrl },
          legacyKeys: ['access_token', 'refresh_token'],
        };
        await context.addInitScript((given) => Object.assign(window, { setup: given }), setup);

        const tabs = await Promise.all([Tab.open(context, url), Tab.open(context, url)]);
        if (hasOutage) {
          expect(await tabs[0].get()).toBe(503);
          await tabs[0].reload();
          await api.server.setOutage(null);
        }
        expect(await Promise.all(tabs.map((tab) => tab.get()))).toEqual([200, 200]);
        expect([
          await api.count('refresh'),
          await signOuts(tabs),
          JSON.stringify(await context.storageState()),
        ]).toEqual([1, [], expect.not.stringContaining('_token')]);
        await context.close();
      }
    });
  }
}
