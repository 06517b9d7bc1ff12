const { existsSync } = require('node:fs');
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

/** `CHROME_BIN`, else an installed Chrome or Chromium, else the one that came from npm. */
async function findChrome() {
  const given = process.env.CHROME_BIN;
  if (given) {
    const found = existsSync(given) ? given : onPath([given]);
    if (!found) throw new Error(`CHROME_BIN is "${given}", but there is no such program.`);
    return found;
  }
  const installed = onPath(NAMES) ?? PLACES.find(existsSync);
  if (installed) return installed;
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No browser found. Install Chrome or Chromium, or set CHROME_BIN to one.');
  }
  // Only its path: the package's own flags turn off web security.
  return (await import('@sparticuz/chromium')).default.executablePath();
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
