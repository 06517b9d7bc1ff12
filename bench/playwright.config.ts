import base from '../playwright.config';

const { launchOptions } = base.use!;

export default {
  timeout: 600_000,
  workers: 1,
  reporter: 'list',
  testMatch: '*.bench.ts',
  tsconfig: '../e2e/tsconfig.json',
  outputDir: '../test-results',
  use: {
    launchOptions: {
      ...launchOptions,
      args: [...launchOptions!.args!, '--js-flags=--expose-gc', '--enable-precise-memory-info'],
    },
  },
};
