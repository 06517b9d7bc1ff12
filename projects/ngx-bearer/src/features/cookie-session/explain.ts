import { inject } from '@angular/core';
import { type AuthConfig, HAS_OWN_STORE, REFRESH_RELAY, demand, isRecord } from '../../core';
import type { CookieContract } from './cookie-contract';

// Dev mode only.

const FIELDS = [
  'login',
  'retryLogin',
  'headers',
  'logout',
  'profile',
  'csrf',
  'readIdentity',
  'readMessage',
  'readReason',
  'readStep',
  'readStepUp',
  'isRefusal',
  'classify',
  'grants',
];

export function checkCookieContract(contract: Partial<CookieContract>): void {
  demand(isRecord(contract), 'call the preset, as in withCookieSession(djangoAllauth()).');
  for (const [name, value] of Object.entries(contract)) {
    demand(
      FIELDS.includes(name),
      `a cookie contract has no field "${name}". A preset for tokens does not fit withCookieSession(): use one such as djangoAllauth().`,
    );
    demand(
      name === 'csrf' || name === 'headers' || value === undefined || typeof value === 'function',
      `the cookie contract's ${name} must be a function. A preset for tokens does not fit withCookieSession().`,
    );
  }
  const { csrf } = contract;
  demand(
    csrf == null || (csrf.header && (csrf.read ? csrf.url : csrf.cookie)),
    'csrf must be { header, cookie }, { header, url, read } or null.',
  );
}

export function checkConfigBeside({ contract, storage, paths }: AuthConfig): void {
  demand(
    !Object.keys(contract ?? {}).length,
    'a cookie session has no token. Remove the option `contract`, and give what differs to withCookieSession({ … }).',
  );
  demand(storage !== 'persistent', 'a cookie session stores nothing. Remove the option `storage`.');
  demand(
    !paths?.refresh,
    'a cookie session has no refresh. Remove paths.refresh; "who am I" is paths.profile.',
  );
}

/** Call it in an injection context. */
export function checkFeaturesBeside(): void {
  demand(
    !inject(HAS_OWN_STORE, { optional: true }),
    'a cookie session stores nothing. Remove withSessionStore().',
  );
  demand(
    !inject(REFRESH_RELAY, { optional: true }),
    'a cookie session has no refresh. Remove withRefreshWorker().',
  );
}

export function explainMissingToken({
  cookie,
  read,
  url,
}: NonNullable<CookieContract['csrf']>): string {
  const cause = read
    ? `csrf.read found none in the reply from ${url}.`
    : `the page can't read a cookie named ${cookie}. Check that name, and set csrf.url to a GET that sets it. If the cookie is HttpOnly or another host's, use csrf.url with csrf.read.`;
  return `ngx-bearer: a write went without a CSRF token, since ${cause} If the backend wants none, set csrf: null.`;
}
