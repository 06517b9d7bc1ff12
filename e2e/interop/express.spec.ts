import { Tab, expect, test } from '../support/harness';

test("the Node guide's server signs in, renews and signs out, with no contract", async ({
  context,
  servers,
  harness,
}) => {
  const origin = await servers.launch(process.execPath, ['e2e/interop/express-server.mjs']);
  const tab = await Tab.open(context, harness({ apiUrl: `${origin}/api` }));
  expect(await tab.login('editor', 'wrong')).toBe('rejected: Wrong username or password.');
  await tab.login();
  await tab.run(({ auth }) => auth.refresh());
  await tab.reload();
  expect(await tab.run(({ auth }) => auth.roles())).toEqual(['editor']);
  expect(await tab.get()).toBe(200);
  await tab.logout();
  expect(await tab.get()).toBe(401);
});
