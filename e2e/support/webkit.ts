import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect } from '@playwright/test';

function findMiniBrowser() {
  const binary = readdirSync('/usr/lib')
    .flatMap((arch) =>
      ['4.1', '4.0'].map((api) => `/usr/lib/${arch}/webkit2gtk-${api}/MiniBrowser`),
    )
    .find(existsSync);
  if (!binary) throw new Error('WebKit is missing. CONTRIBUTING.md lists what the tests need.');
  return binary;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as any;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** WebKitGTK, Safari's engine, with as much of a Playwright context as `Tab` uses. */
export async function launchWebKit() {
  const binary = findMiniBrowser();
  const port = await freePort();
  // dbus-launch ends the session when its stdin closes.
  const driver = spawn(
    'xvfb-run',
    [
      '-a',
      'dbus-launch',
      '--exit-with-session',
      'WebKitWebDriver',
      `--port=${port}`,
      '--host=127.0.0.1',
    ],
    { stdio: ['pipe', 'ignore', 'ignore'], detached: true },
  );
  const command = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver ${path}: ${value.error} ${value.message}`);
    return value;
  };
  await expect(() => command('GET', '/status')).toPass();
  const { sessionId } = await command('POST', '/session', {
    capabilities: {
      alwaysMatch: {
        'webkitgtk:browserOptions': { binary, args: ['--automation'] },
        timeouts: { script: 120_000 },
      },
    },
  });
  const session = `/session/${sessionId}`;
  const firstWindow = await command('GET', `${session}/window`);

  // A session has one current window, so commands go one at a time.
  let queue: Promise<any> = Promise.resolve();
  const inWindow = (handle: string, method: string, path: string, body?: object) => {
    const result = queue.then(async () => {
      await command('POST', `${session}/window`, { handle });
      return command(method, session + path, body);
    });
    queue = result.catch(() => undefined);
    return result;
  };

  return {
    async newPage() {
      const { handle } = await inWindow(firstWindow, 'POST', '/window/new', { type: 'window' });
      return {
        goto: (url: string) => inWindow(handle, 'POST', '/url', { url }),
        reload: () => inWindow(handle, 'POST', '/refresh', {}),
        close: () => inWindow(handle, 'DELETE', '/window'),
        evaluate: (code: string) =>
          inWindow(handle, 'POST', '/execute/sync', { script: `return ${code}`, args: [] }),
      };
    },
    async close() {
      await command('DELETE', session).catch(() => undefined);
      process.kill(-driver.pid!);
    },
  };
}
