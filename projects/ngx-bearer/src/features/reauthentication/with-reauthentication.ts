import { inject, untracked } from '@angular/core';
import {
  type AuthFeature,
  OpenPage,
  REQUEST_WRAPPERS,
  type RequestWrapper,
  SESSION_VIEW,
} from '../../core';
import { PageLock } from './page-lock';

/** The options of `withReauthentication`. */
export interface ReauthenticationOptions {
  /** How long a request waits for the user before it fails with 401. Default: 600,000. */
  holdMs?: number;
  /** Whether to lock as a session ends. It may call `inject()`. Default: a guarded page is open. */
  when?: () => boolean;
}

/**
 * Keeps a guarded page when its session ends, until the same user signs in again. The app covers
 * the page meanwhile, and its requests are held.
 *
 * @example
 * ```html
 * \@if (auth.isLocked()) { <app-sign-in-dialog /> }
 * ```
 */
export function withReauthentication(options: ReauthenticationOptions = {}): AuthFeature {
  const { holdMs = 600_000, when = isGuardedPageOpen } = options;
  if (!(typeof holdMs === 'number' && holdMs >= 0)) {
    throw new Error('ngx-bearer: holdMs must be a number of milliseconds, 0 or more.');
  }
  const holdRequests = (): RequestWrapper => {
    const lock = inject(PageLock);
    return (sending$, { headers }) => lock.aroundRequest(sending$, headers);
  };
  return {
    providers: [
      { provide: PageLock, useFactory: () => new PageLock(holdMs, when) },
      { provide: SESSION_VIEW, useExisting: PageLock },
      { provide: REQUEST_WRAPPERS, useFactory: holdRequests, multi: true },
    ],
  };
}

function isGuardedPageOpen(): boolean {
  return untracked(inject(OpenPage).admissions).some(({ guestPage }) => !guestPage);
}
