import { defineConfig } from '@playwright/test';
import { chromeFlags, findChrome } from './tools/find-browser.cjs';

export default defineConfig({
  // It maps no paths, so `ngx-bearer` is the built package.
  tsconfig: './e2e/tsconfig.json',
  forbidOnly: !!process.env['CI'],
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    launchOptions: {
      executablePath: findChrome(),
      // A name other than localhost makes a page plain HTTP, where `navigator.locks` is missing.
      args: [...chromeFlags, '--host-resolver-rules=MAP intranet.test 127.0.0.1'],
    },
  },
  projects: ['demo', 'tabs', 'reloads', 'servers', 'interop', 'package'].map((name) => ({
    name,
    testDir: `e2e/${name}`,
  })),
});
