const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].map((name) =>
    join(process.env[name] ?? '/', 'Google/Chrome/Application/chrome.exe'),
  ),
];

function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Runs a program with its output on the terminal, and says whether it succeeded. */
function run(program, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return (
    spawnSync(program, args, { stdio: ['ignore', process.stderr, process.stderr], env }).status ===
    0
  );
}

/** Ubuntu's `chromium-browser` may be a stub that only says to install a snap. */
function starts(browser) {
  return spawnSync(browser, ['--version']).status === 0;
}

function installed() {
  return (
    NAMES.map((name) => onPath([name])).find((path) => path && starts(path)) ??
    PLACES.find(existsSync)
  );
}

function fromDistribution() {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  const id = /^ID="?(debian|ubuntu)\b/m.exec(release)?.[1];
  if (!id || process.getuid?.() !== 0) return undefined;
  const name = id === 'debian' ? 'chromium' : 'chromium-browser';
  console.error(`No browser found. Installing the package ${name} with apt-get.`);
  run('apt-get', 'update', '-qq');
  run('apt-get', 'install', '-y', '-qq', '--no-install-recommends', name);
  return installed();
}

function fromPlaywright() {
  const path = require('@playwright/test').chromium.executablePath();
  if (!existsSync(path)) {
    console.error("No browser found. Downloading Playwright's Chromium.");
    run(
      process.execPath,
      require.resolve('@playwright/test/cli'),
      'install',
      'chromium',
      '--no-shell',
    );
  }
  return existsSync(path) ? path : undefined;
}

/** `CHROME_BIN`, else an installed Chrome or Chromium, else one that it installs. */
function findChrome() {
  const given = process.env.CHROME_BIN;
  if (given) {
    const found = existsSync(given) ? given : onPath([given]);
    if (!found) throw new Error(`CHROME_BIN is "${given}", but there is no such program.`);
    return found;
  }
  const found = installed() ?? fromDistribution() ?? fromPlaywright();
  if (found) return found;
  throw new Error('No browser found. Install Chrome or Chromium, or set CHROME_BIN to one.');
}

function findFirefox() {
  const found = process.env.FIREFOX_BIN ?? onPath(['firefox-esr', 'firefox']);
  if (!found) throw new Error('No Firefox found. Install firefox-esr, or set FIREFOX_BIN.');
  return found;
}

/** Keeps the browser off the network. Chrome's sandbox does not run as root. */
const chromeFlags = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Sends all but loopback to a closed port, which keeps Firefox off the network. */
const firefoxPrefs = {
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': 9,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': 9,
  'network.proxy.failover_direct': false,
};

module.exports = { findChrome, findFirefox, chromeFlags, firefoxPrefs };
