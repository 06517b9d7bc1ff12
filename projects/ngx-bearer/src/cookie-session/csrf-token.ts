import { InjectionToken } from '@angular/core';

/** Gives a fresh CSRF token, for a form that the browser posts by itself. */
export const CSRF_TOKEN = new InjectionToken<() => Promise<string | undefined>>(
  ngDevMode ? 'CsrfToken' : '',
);
