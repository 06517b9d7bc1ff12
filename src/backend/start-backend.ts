import { http } from 'msw';
import { setupWorker } from 'msw/browser';
import { type AnyBackendName, type Backend, createBackend } from './create-backend';

/** The lab's mailbox opens them with the router. */
const LINKS = { confirmEmail: '/account/confirm-email', resetPassword: '/account/reset-password' };

export interface RunningBackend extends Backend {
  /** Has a firewall answer the next call to this route, with a page of its own. */
  blockOnce(path: string): void;
}

/** Starts the mock API in this tab. URLs are relative to the page, so any sub-path works. */
export async function startBackend(name: AnyBackendName): Promise<RunningBackend> {
  const near = (path: string): string => new URL(path, document.baseURI).href;
  const backend = createBackend(
    name,
    { apiUrl: near('api'), storageKey: name, latencyMs: 120, stepUp: true, links: LINKS },
    localStorage,
  );
  const worker = setupWorker(...backend.handlers);
  await worker.start({
    quiet: true,
    onUnhandledRequest: 'bypass',
    serviceWorker: { url: near('mock-worker.js?api=api/') },
  });
  const blocked = (): Response =>
    new Response('<h1>Request blocked</h1>', {
      status: 403,
      headers: { 'Content-Type': 'text/html' },
    });
  return {
    ...backend,
    blockOnce: (path) => worker.use(http.all(backend.server.url(path), blocked, { once: true })),
  };
}
