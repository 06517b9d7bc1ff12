import { InjectionToken } from '@angular/core';
import type { Backend } from '../backend/create-backend';
import { type BackendName, servers } from '../dialects/servers';

const KEY = 'ngx-bearer-demo:backend';

export const BACKEND = new InjectionToken<Backend>('Backend');

export function chosenBackend(): BackendName {
  const name = localStorage.getItem(KEY) ?? '';
  return Object.hasOwn(servers, name) ? (name as BackendName) : 'standard';
}

/** The contract is fixed at start-up, so a switch loads the page again. */
export function chooseBackend(name: string): void {
  localStorage.setItem(KEY, name);
  location.reload();
}
