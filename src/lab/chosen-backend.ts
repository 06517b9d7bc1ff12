import { InjectionToken } from '@angular/core';
import { type AnyBackendName, BACKENDS } from '../backend/create-backend';
import type { RunningBackend } from '../backend/start-backend';

const KEY = 'ngx-bearer-demo:backend';

export const BACKEND = new InjectionToken<RunningBackend>('Backend');

export function chosenBackend(): AnyBackendName {
  const name = localStorage.getItem(KEY) ?? '';
  return Object.hasOwn(BACKENDS, name) ? (name as AnyBackendName) : 'standard';
}

/** The contract is fixed at start-up, so a switch loads the page again. */
export function chooseBackend(name: string): void {
  localStorage.setItem(KEY, name);
  location.reload();
}
