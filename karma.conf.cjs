const { chromeFlags, findChrome, findFirefox, firefoxPrefs } = require('./tools/find-browser.cjs');

module.exports = (config) => {
  const firefox = process.env.TEST_BROWSER === 'firefox';
  if (firefox) process.env.FIREFOX_BIN = findFirefox();
  else process.env.CHROME_BIN = findChrome();

  const seed = Number(process.env.SEED ?? 1);

  config.set({
    frameworks: ['jasmine'],
    plugins: [
      'karma-jasmine',
      'karma-chrome-launcher',
      'karma-firefox-launcher',
      'karma-coverage',
    ].map(require),
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['Headless'],
    customLaunchers: {
      Headless: firefox
        ? { base: 'FirefoxHeadless', prefs: firefoxPrefs }
        : { base: 'ChromeHeadless', flags: chromeFlags },
    },
    client: {
      jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 60_000, seed },
      schedules: Number(process.env.SCHEDULES ?? 1000),
      seed,
    },
    browserNoActivityTimeout: 3_600_000,
    pingTimeout: 600_000,
    // The library's dev-mode warnings would bury a failure.
    browserConsoleLogOptions: { level: 'error' },
    reporters: ['dots'],
    coverageReporter: {
      dir: 'coverage',
      subdir: '.',
      reporters: [{ type: 'text-summary' }, { type: 'lcov' }],
      check: { global: { branches: 95 } },
    },
  });
};
