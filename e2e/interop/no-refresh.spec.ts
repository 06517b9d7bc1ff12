import { readFileSync } from 'node:fs';
import { Tab, expect, test } from '../support/harness';

/** The contract that the manual gives for NestJS, as source text. */
const nestContract = /## NestJS.*?contract: (\{.*?\})[\s,]*\}\);/s.exec(
  readFileSync('docs/backends.md', 'utf8'),
)![1];

const SERVERS = [
  {
    name: 'FastAPI with scopes',
    command: ['/usr/bin/python3', 'e2e/interop/fastapi_server.py'],
    setup: { client: 'oauth2WithoutRevocation' },
    message: 'Incorrect username or password',
    identity: ['editor', [], ['read', 'write']],
  },
  {
    name: 'NestJS',
    command: [process.execPath, 'e2e/interop/nest-server.mjs'],
    setup: { contractText: nestContract },
    message: 'Unauthorized',
    identity: ['2', ['editor'], []],
  },
];

for (const { name, command, setup, message, identity } of SERVERS) {
  const start = async (servers, seconds: number) =>
    `${await servers.launch(command[0], command.slice(1), { LIFETIME_SECONDS: seconds })}/api`;

  test(`${name}: login, rights, reload and logout`, async ({ context, servers, harness }) => {
    const tab = await Tab.open(context, harness({ ...setup, apiUrl: await start(servers, 300) }));
    expect(await tab.login('editor', 'wrong')).toBe(`rejected: ${message}`);
    await tab.login();
    expect([await tab.get(), await tab.get('/users')]).toEqual([200, 403]);
    expect(await tab.events()).toEqual(['signed-in', 'forbidden']);

    await tab.reload();
    expect(await tab.run(({ auth }) => [auth.userId(), auth.roles(), auth.permissions()])).toEqual(
      identity,
    );
    await tab.logout();
    expect(await tab.get()).toBe(401);
  });

  test(`${name}: the session ends with its token`, async ({ context, servers, harness }) => {
    const tab = await Tab.open(context, harness({ ...setup, apiUrl: await start(servers, 3) }));
    await tab.login();
    await expect.poll(tab.events).toEqual(['signed-in', 'signed-out:expired']);
  });
}
