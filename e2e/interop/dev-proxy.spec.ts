import { writeFileSync } from 'node:fs';
import { Tab, expect } from '../support/harness';
import { newApp } from '../support/new-app';
import { BOOT_4, INSTALL_MS, laravel, spring } from './launchers';
import { test } from './site';

test.setTimeout(INSTALL_MS);

for (const [preset, start] of Object.entries({
  laravelSanctum: (servers) => laravel(servers, ''),
  springSession: (servers) => spring(servers, BOOT_4, 'SessionServer'),
})) {
  test(`under ng serve, the proxy for ${preset} gives /login to the page and to the call`, async ({
    context,
    servers,
    site,
  }) => {
    const app = await newApp();
    await app.add({ preset });
    const proxy = test.info().outputPath('proxy.conf.mjs');
    writeFileSync(
      proxy,
      app.files()['/proxy.conf.mjs'].replace(/http:[^']+/, await start(servers)),
    );
    const serve = [
      'serve',
      'login-app',
      '--host',
      '127.0.0.1',
      '--port',
      '0',
      '--proxy-config',
      proxy,
    ];
    const origin = await servers.launch(
      'node_modules/.bin/ng',
      serve,
      { NO_COLOR: '1' },
      { forks: true },
    );

    await site.setUp({ cookiePreset: preset, config: { apiUrl: '/' } });
    const tab = await Tab.open(context, `${origin}/notes`);
    await expect(tab.page).toHaveURL(`${origin}/login?returnUrl=%2Fnotes`);
    await tab.reload();
    expect(await tab.login('editor', 'wrong')).toMatch(/^rejected/);
    expect(await tab.login()).toBeUndefined();
    await expect(tab.page.getByRole('heading')).toHaveText('Notes of editor');
    await tab.logout();
    await tab.reload();
    await expect(tab.page.getByRole('heading')).toHaveText('Sign in');
  });
}
