import type { HttpHandlerFn } from '@angular/common/http';
import { InjectionToken } from '@angular/core';

/** Does on the server what a browser does by itself. */
export interface CookieSource {
  /** As `document.cookie` would give them. */
  readonly cookies: string;
  /** A handler that sends the cookies, and keeps those that come back. */
  carry(next: HttpHandlerFn): HttpHandlerFn;
}

export const COOKIE_SOURCE = new InjectionToken<CookieSource>(
  ngDevMode ? 'provideServerAuth()' : '',
);
