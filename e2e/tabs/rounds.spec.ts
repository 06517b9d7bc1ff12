import puppeteer from 'puppeteer-core';
import { findFirefox, firefoxPrefs } from '../../tools/find-browser.cjs';
import { Tab, expect, signedInTabs, test } from '../support/harness';
import { ROUNDS, play } from '../support/rounds';

test.setTimeout(600_000);

for (const mode of ['refresh-token', 'standard']) {
  for (const host of ['127.0.0.1', 'intranet.test']) {
    const hasLocks = host === '127.0.0.1';
    test(`8 tabs renew ${ROUNDS} times in ${mode} mode, ${hasLocks ? 'with' : 'without'} navigator.locks`, async ({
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
      await play(tabs, ROUNDS, api, mode);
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

for (const [release, mode] of ['0.1', '0.2', '0.3', '0.4'].flatMap((release) =>
  ['refresh-token', 'refresh-cookie'].map((mode) => [release, mode]),
)) {
  test(`a tab of release ${release} and one of this release share 30 rotations in ${mode} mode`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await servers.backend(mode);
    const url = harness({ client: mode, apiUrl: api.apiUrl });
    const [old] = await signedInTabs(context, url.replace('/?', `/${release}/?`), 1);
    const tabs = [old, await Tab.open(context, url)];
    expect(await Promise.all(tabs.map((tab) => tab.run((app) => app.release)))).toEqual([
      release,
      'current',
    ]);
    // Tokens run out one by one, since a race with release 0.1 can leave a second refresh under way.
    // If its token expired on the way, that release would fail: it replays a request only once.
    const expired = new Set();
    api.before = ({ headers }) =>
      expired.has(headers.get('Authorization')) && headers.delete('Authorization');
    for (let round = 0; round < 30; round++) {
      expired.add(`Bearer ${await old.token()}`);
      // Each leads in turn, and then they race.
      if (round % 3 < 2) expect(await tabs[round % 3].get()).toBe(200);
      expect(await Promise.all(tabs.map((tab) => tab.get()))).toEqual([200, 200]);
    }
    expect(await api.count('refresh', 'ok')).toBeGreaterThanOrEqual(30);
    expect(await api.count('refresh')).toBe(await api.count('refresh', 'ok'));
  });
}
