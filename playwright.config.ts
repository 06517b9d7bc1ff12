import { defineConfig } from '@playwright/test';
import { chromeFlags, findChrome } from './tools/find-browser.cjs';

export default defineConfig({
  // It maps no paths, so `ngx-bearer` is the built package.
  tsconfig: './e2e/tsconfig.json',
  forbidOnly: !!process.env['CI'],
  // Each test starts its own servers, and much of its time goes on waiting for them.
  fullyParallel: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // In a long log, a list of passed tests would bury the failed ones.
  reporter: process.env['CI'] ? 'dot' : 'list',
  use: {
    // A test that installs a server has minutes, and a missing button must not use them up.
    actionTimeout: 40_000,
    launchOptions: {
      executablePath: findChrome(),
      // A name other than localhost makes a page plain HTTP, where `navigator.locks` is missing.
      args: [...chromeFlags, '--host-resolver-rules=MAP intranet.test 127.0.0.1'],
    },
  },
  projects: [
    'reloads',
    'tabs',
    'demo',
    'servers',
    'generated',
    'interop',
    'package',
    'real-apps',
  ].map((name) => ({
    name,
    testDir: `e2e/${name}`,
    // These tests install their servers into one folder.
    workers: name === 'interop' ? 1 : undefined,
  })),
});
