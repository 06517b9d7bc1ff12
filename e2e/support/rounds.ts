import { Tab, expect, signOuts } from './harness';

/** How often the long tests repeat. A release runs them with 200. */
export const ROUNDS = Number(process.env['ROUNDS'] ?? 40);
/** Such a run also has the tests that are too slow for every change. */
export const IS_RELEASE_RUN = ROUNDS >= 200;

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
export async function play(tabs: Tab[], rounds: number, api, mode: string) {
  for (const [index, tab] of tabs.entries()) {
    await tab.run(
      (app, [own, count, plain]) => {
        app.statuses = [];
        app.channel = new BroadcastChannel('rounds');
        app.channel.onmessage = async ({ data: round }) => {
          const requests = [app.get('/notes'), app.get('/notes')];
          // A plain token can't be renewed after expiry, so the tabs take turns to renew it early.
          if (plain && round % count === own)
            requests.push(app.auth.refresh().then(() => app.get('/notes')));
          app.statuses.push(...(await Promise.all(requests)));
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
