import { InjectionToken } from '@angular/core';
import type { AuthTrace } from 'ngx-bearer';
import type { History } from './history';

/** What the panel's components work with. */
export interface Devtools {
  trace: AuthTrace;
  history: History;
  container?: string;
  corner?: string;
}

export const DEVTOOLS = new InjectionToken<Devtools>('Devtools');
