import { Injector, inject } from '@angular/core';
import { API_TRANSPORT, type ApiTransport } from '../api/auth-call';
import { SessionCalls } from '../api/session-calls';
import type { AuthConfig } from '../config/auth-config';
import type { AuthFeature } from '../config/auth-feature';
import { ADJUST_CONFIG } from '../config/settings';
import { FIND_SESSION, ON_START } from '../session';
import { CookieCalls } from './cookie-calls';
import { type CookieContract, completeContract, toAuthContract } from './cookie-contract';
import { CookieTransport } from './cookie-transport';
import { Csrf } from './csrf';
import { CSRF_TOKEN } from './csrf-token';
import { checkConfigBeside, checkCookieContract, checkFeaturesBeside } from './explain';
import { SessionWatch } from './session-watch';

/**
 * For a backend that keeps a cookie session, and hands out no token. The service, the guards and the
 * other features work as they do with tokens.
 *
 * @example
 * ```ts
 * provideAuth({ apiUrl: '/api' }, withCookieSession(djangoAllauth()))
 * ```
 */
export function withCookieSession(own: Partial<CookieContract> = {}): AuthFeature {
  if (ngDevMode) checkCookieContract(own);
  const contract = completeContract(own);
  const adjust = (config: AuthConfig): AuthConfig => {
    if (ngDevMode) checkConfigBeside(config);
    return { ...config, storage: 'memory', contract: toAuthContract(contract) };
  };
  return {
    providers: [
      [CookieTransport, SessionWatch],
      { provide: ADJUST_CONFIG, useValue: adjust },
      { provide: SessionCalls, useClass: CookieCalls },
      { provide: Csrf, useFactory: () => new Csrf(contract.csrf) },
      { provide: CSRF_TOKEN, useFactory: (csrf: Csrf) => () => csrf.fresh(), deps: [Csrf] },
      { provide: API_TRANSPORT, useFactory: transport },
      {
        provide: FIND_SESSION,
        useFactory: (watch: SessionWatch) => () => watch.findSession(),
        deps: [SessionWatch],
      },
      { provide: ON_START, useExisting: Csrf, multi: true },
      ngDevMode ? { provide: ON_START, useFactory: checkFeaturesBeside, multi: true } : [],
    ],
  };
}

function transport(): ApiTransport {
  const injector = inject(Injector);
  // Got late, since it depends on the calls that it carries.
  let cookies: CookieTransport | undefined;
  return (request, next, call) => {
    cookies ??= injector.get(CookieTransport);
    return call ? cookies.sendCall(request, next, call) : cookies.sendRequest(request, next);
  };
}
