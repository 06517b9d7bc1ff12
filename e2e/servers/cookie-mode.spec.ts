import { expect, signOuts, signedInTabs, test } from '../support/harness';

const client = 'refresh-cookie';

for (const useFetch of [false, true]) {
  test(`cookie mode stores no token and restores after a reload, over ${useFetch ? 'fetch' : 'XHR'}`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await servers.backend(client);
    const [tab] = await signedInTabs(context, harness({ client, apiUrl: api.apiUrl, useFetch }), 1);
    const { cookies, origins } = await context.storageState({ indexedDB: true });
    expect(cookies).toMatchObject([{ name: 'refresh_token', httpOnly: true }]);
    expect(JSON.stringify(origins)).toContain('revision');
    expect(JSON.stringify(origins)).not.toMatch(new RegExp(`eyJ|editor|${cookies[0].value}`));

    await tab.reload();
    expect([await tab.run(({ auth }) => auth.user().username), await tab.get()]).toEqual([
      'editor',
      200,
    ]);
    await tab.logout();
    expect(await context.cookies()).toEqual([]);
  });
}

test('an offline logout is not undone by the next reload', async ({
  context,
  servers,
  harness,
}) => {
  const api = await servers.backend(client);
  const [tab] = await signedInTabs(context, harness({ client, apiUrl: api.apiUrl }), 1);
  await context.setOffline(true);
  await tab.logout();
  await context.setOffline(false);
  await tab.reload();
  expect([
    await tab.status(),
    (await context.cookies()).length,
    await api.count('refresh'),
  ]).toEqual(['signed-out', 1, 0]);
});

test('tabs that expire or reload together never spend the cookie twice', async ({
  context,
  servers,
  harness,
}) => {
  const api = await servers.backend(client);
  const tabs = await signedInTabs(context, harness({ client, apiUrl: api.apiUrl }), 4);
  for (let round = 0; round < 20; round++) {
    if (round % 5) await api.server.expire();
    else await Promise.all(tabs.map((tab) => tab.reload()));
    expect(await Promise.all(tabs.map((tab) => tab.get()))).toEqual([200, 200, 200, 200]);
  }
  expect([await api.count('refresh', 'reused'), await signOuts(tabs)]).toEqual([0, []]);
});
