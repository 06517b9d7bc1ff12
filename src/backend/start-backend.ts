import { setupWorker } from 'msw/browser';
import type { BackendName } from '../dialects/servers';
import { type Backend, createBackend } from './create-backend';

/** Starts the mock API in this tab. URLs are relative to the page, so any sub-path works. */
export async function startBackend(name: BackendName): Promise<Backend> {
  const near = (path: string): string => new URL(path, document.baseURI).href;
  const backend = createBackend(name, { apiUrl: near('api'), storageKey: name, latencyMs: 120 });
  await setupWorker(...backend.handlers).start({
    quiet: true,
    onUnhandledRequest: 'bypass',
    serviceWorker: { url: near('mock-worker.js?api=api/') },
  });
  return backend;
}
