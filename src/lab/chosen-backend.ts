import { InjectionToken } from '@angular/core';
import { type AnyBackendName, BACKENDS } from '../backend/create-backend';
import type { RunningBackend } from '../backend/start-backend';

const BACKEND_KEY = 'ngx-bearer-demo:backend';
const IDLE_KEY = 'ngx-bearer-demo:idle';

let isReloading = false;

export const SHORT_IDLE_MS = 20_000;
export const BACKEND = new InjectionToken<RunningBackend>('Backend');

export function chosenBackend(): AnyBackendName {
  const name = localStorage.getItem(BACKEND_KEY) ?? '';
  return Object.hasOwn(BACKENDS, name) ? (name as AnyBackendName) : 'standard';
}

export function isIdleTimeShort(): boolean {
  return localStorage.getItem(IDLE_KEY) === 'short';
}

export const chooseBackend = (name: string): void => choose(BACKEND_KEY, name);
export const chooseIdleTime = (length: 'short' | 'long'): void => choose(IDLE_KEY, length);

/** Call it before MSW starts. */
export function followChoices(): void {
  // MSW removes its worker as its last page unloads, which would race with the next page's start.
  addEventListener('beforeunload', (event) => isReloading && event.stopImmediatePropagation());
  addEventListener('storage', ({ key }) => {
    if (key === BACKEND_KEY || key === IDLE_KEY) reload();
  });
}

function choose(key: string, value: string): void {
  localStorage.setItem(key, value);
  reload();
}

/** The set-up is fixed at start-up, so a choice loads the page again. */
function reload(): void {
  isReloading = true;
  location.reload();
}
