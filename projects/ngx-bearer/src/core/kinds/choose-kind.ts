import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { CookieKind } from './cookie-kind';
import type { SessionKind } from './session-kind';
import { TokenKind } from './token-kind';

/** The kind of session that the options ask for. Call it in an injection context. */
export function chooseKind(): SessionKind {
  return inject(SETTINGS).contract.withCredentials ? new CookieKind() : new TokenKind();
}
