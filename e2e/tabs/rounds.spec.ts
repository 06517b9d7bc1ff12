import puppeteer from 'puppeteer-core';
import { findFirefox, firefoxPrefs } from '../../tools/find-browser.cjs';
import { Tab, expect, signOuts, signedInTabs, test } from '../support/harness';

test.setTimeout(600_000);

/** Makes the next renewal overtake one request, which then arrives with a blacklisted token. */
function overtakeOneRequest(api) {
  const isRefresh = (request: Request) => request.url.endsWith('/refresh_token');
  const renewed = new Promise<void>((resolve) => {
    api.after = (request) => isRefresh(request) && resolve();
  });
  const arrived = new Promise<void>((resolve) => {
    // Only one is held, since a browser opens few connections and the renewal needs one too.
    let holding = false;
    api.before = (request) => {
      if (isRefresh(request)) return arrived;
      if (holding) return undefined;
      holding = true;
      resolve();
      return renewed;
    };
  });
}

/** One message starts a round in all tabs at the same moment, which the driver could not. */
async function play(tabs: Tab[], rounds: number, api, mode: string) {
  for (const [index, tab] of tabs.entries()) {
    await tab.run(
      (app, [own, count, plain]) => {
        app.statuses = [];
        app.auth.events$.subscribe(() => app.onEvent?.());
        app.channel = new BroadcastChannel('rounds');
        app.channel.onmessage = async ({ data: round }) => {
          const requests = [app.get('/notes'), app.get('/notes')];
          // A plain token can't be renewed after expiry, so the tabs take turns to renew it early.
          if (plain && round % count === own)
            requests.push(app.auth.refresh().then(() => app.get('/notes')));
          app.statuses.push(...(await Promise.all(requests)));
          // A request is replayed only once, so the next renewal must not overtake news of this one.
          while (
            app.auth.isAuthenticated() &&
            app.events.filter((type) => type === 'refreshed').length <= round
          ) {
            await new Promise((resolve) => (app.onEvent = resolve));
          }
          new BroadcastChannel('rounds-done').postMessage(null);
        };
      },
      [index, tabs.length, mode === 'standard'],
    );
  }
  for (let round = 0; round < rounds; round++) {
    if (mode === 'standard') overtakeOneRequest(api);
    else await api.server.expire();
    await tabs[0].run(
      (_, [number, count]) =>
        new Promise<void>((resolve) => {
          const done = new BroadcastChannel('rounds-done');
          done.onmessage = () => --count || (done.close(), resolve());
          new BroadcastChannel('rounds').postMessage(number);
        }),
      [round, tabs.length],
    );
  }

  const statuses = (await Promise.all(tabs.map((tab) => tab.run((app) => app.statuses)))).flat();
  expect({
    refreshes: await api.count('refresh'),
    granted: await api.count('refresh', 'ok'),
    signOuts: await signOuts(tabs),
    failed: statuses.filter((status) => status !== 200).length,
  }).toEqual({ refreshes: rounds, granted: rounds, signOuts: [], failed: 0 });
  expect(statuses.length).toBeGreaterThanOrEqual(2 * rounds * tabs.length);
  // The rounds prove nothing unless requests really met a dead token.
  const dead = await api.count('api', mode === 'standard' ? 'revoked' : 'expired');
  expect(dead).toBeGreaterThanOrEqual(rounds);
}

for (const mode of ['refresh-token', 'standard']) {
  for (const host of ['127.0.0.1', 'intranet.test']) {
    const hasLocks = host === '127.0.0.1';
    test(`8 tabs renew 200 times in ${mode} mode, ${hasLocks ? 'with' : 'without'} navigator.locks`, async ({
      context,
      servers,
      harness,
    }) => {
      const api = await servers.backend(mode);
      const tabs = await signedInTabs(
        context,
        harness({ client: mode, apiUrl: api.apiUrl }, host),
        8,
      );
      expect(await tabs[0].run(() => 'locks' in navigator)).toBe(hasLocks);
      await play(tabs, 200, api, mode);
    });
  }

  test(`4 Firefox tabs renew 40 times in ${mode} mode`, async ({ servers, harness }) => {
    const api = await servers.backend(mode);
    const firefox = await puppeteer.launch({
      browser: 'firefox',
      executablePath: findFirefox(),
      extraPrefsFirefox: firefoxPrefs,
    });
    try {
      await play(
        await signedInTabs(firefox, harness({ client: mode, apiUrl: api.apiUrl }), 4),
        40,
        api,
        mode,
      );
    } finally {
      await firefox.close();
    }
  });
}
