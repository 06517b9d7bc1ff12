import { InjectionToken } from '@angular/core';

/** What guards wait for once the user is known, if anything. It never rejects. */
export const GUARD_WAIT = new InjectionToken<() => Promise<unknown> | undefined>(
  ngDevMode ? 'GuardWait' : '',
);
