import { defineConfig } from '@playwright/test';
import { chromeFlags, findChrome } from './tools/find-browser.cjs';

/** Each window would load two pages for its address bar, which costs about a second of CPU. */
const ADDRESS_BAR = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'PreloadTopChromeWebUI'];
/** Our list of features replaces Playwright's, so it repeats that. */
const OFF_IN_PLAYWRIGHT =
  `AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades
  HttpsFirstBalancedModeAutoEnable LensOverlay MediaRouter PaintHolding SuppressFullscreenFromUnfocusedView
  ThirdPartyStoragePartitioning AvoidCorsURLLoaderRestartOnRedirect OptimizationHints
  NetworkTimeServiceQuerying AimEnabled PreconnectToSearch`.split(/\s+/);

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
      args: [
        ...chromeFlags,
        '--host-resolver-rules=MAP intranet.test 127.0.0.1',
        `--disable-features=${[...ADDRESS_BAR, ...OFF_IN_PLAYWRIGHT]}`,
      ],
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
