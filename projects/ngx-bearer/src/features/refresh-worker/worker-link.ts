import { inject } from '@angular/core';
import { Page, SETTINGS, Timers } from '../../core';

/** Sends the worker a command, and resolves with its result. */
export type Post = <T>(message: object) => Promise<T>;

/** How long the worker gets to start, before the page makes the call itself. */
const START_MS = 3000;

/**
 * Registers the worker. Returns a function that wakes it, and resolves with nothing if it can't
 * run. Call this one in an injection context.
 */
export function linkToWorker(url: string): () => Promise<Post | undefined> {
  const { zone, alive } = inject(Page);
  const timers = inject(Timers);
  const startMs = Math.min(START_MS, inject(SETTINGS).timeoutMs / 2);
  const worker = (): Promise<ServiceWorker> => zone.runOutsideAngular(() => findOrRegister(url));
  worker().catch((error: unknown) => {
    if (ngDevMode) warnUnavailable(url, `${error}`);
  });

  const wake = async (): Promise<Post> => {
    const active = await worker();
    const post: Post = (message) => postTo(active, message);
    await post({ command: 'wake' });
    return post;
  };
  return () =>
    timers.within(startMs, wake()).catch((error: Error) => {
      if (ngDevMode && error.name === 'AuthError' && !alive.aborted)
        warnUnavailable(url, 'It does not answer.');
      return undefined;
    });
}

/** Asked at each use: clearing the site's data, as a logout's reply may, also removes the worker. */
async function findOrRegister(url: string): Promise<ServiceWorker> {
  const script = new URL(url, document.baseURI);
  // No page lies under the script's own path, so the app's service worker keeps them all.
  const scope = `${script.origin}${script.pathname}/`;
  const known = await navigator.serviceWorker.getRegistration(scope).catch(() => undefined);
  // Registering waits behind any update check, and a worker that is there already need not.
  if (known?.scope === scope && known.active) return known.active;
  return activeWorkerOf(await navigator.serviceWorker.register(script, { scope }));
}

async function activeWorkerOf(registration: ServiceWorkerRegistration): Promise<ServiceWorker> {
  for (;;) {
    const { active, waiting, installing } = registration;
    if (active) return active;
    const coming = waiting ?? installing;
    if (!coming || coming.state === 'redundant') throw new Error('The worker was not installed.');
    await new Promise((resolve) => coming.addEventListener('statechange', resolve, { once: true }));
  }
}

function postTo<T>(worker: ServiceWorker, message: object): Promise<T> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => {
      port1.close();
      resolve(data);
    };
    worker.postMessage(message, [port2]);
  });
}

function warnUnavailable(url: string, why: string): void {
  console.warn(
    `ngx-bearer: the refresh worker at ${url} can't run, so the page refreshes by itself. It needs HTTPS or localhost, and the script among the app's assets: run \`ng add ngx-bearer --refresh-worker\`. ${why}`,
  );
}
