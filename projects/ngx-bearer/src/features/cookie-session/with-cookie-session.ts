import { inject, provideAppInitializer } from '@angular/core';
import { BehaviorSubject } from 'rxjs';
import {
  ADJUST_CONFIG,
  type AuthConfig,
  type AuthFeature,
  CALL_TRANSPORT,
  CSRF_TOKEN,
  type Call,
  FIND_SESSION,
  LOGIN_CALL,
  MESSAGE_CODEC,
  ON_START,
  PENDING_STEP,
  REQUEST_TRANSPORT,
  REQUEST_WRAPPERS,
  type RequestWrapper,
  SESSION_KIND,
  type Transport,
  UPDATE_CALLS,
} from '../../core';
import {
  COOKIE_CONTRACT,
  type CookieContract,
  completeContract,
  toAuthContract,
} from './cookie-contract';
import { CookieLogin } from './cookie-login';
import { CookieRequests } from './cookie-requests';
import { CookieSessionKind } from './cookie-session-kind';
import { CookieTransport } from './cookie-transport';
import { CookieUpdate } from './cookie-update';
import { Csrf } from './csrf';
import { doubtAsExpiry } from './doubt-as-expiry';
import { checkConfigBeside, checkCookieContract, checkFeaturesBeside } from './explain';
import { Gate } from './gate';
import { LoginNotice } from './login-notice';
import { OpenRequests } from './open-requests';
import { OwnerDoubt } from './owner-doubt';
import { Redirects } from './redirects';
import { RenderedPage, waitForRenderedVisitor } from './rendered-page';
import { ReusedReplies } from './reused-replies';
import { SessionCheck } from './session-check';
import { SessionWatch } from './session-watch';
import { WhoAmI } from './who-am-i';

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
      [
        CookieSessionKind,
        Csrf,
        OpenRequests,
        LoginNotice,
        Redirects,
        RenderedPage,
        ReusedReplies,
        CookieTransport,
        OwnerDoubt,
        WhoAmI,
        Gate,
        SessionCheck,
        SessionWatch,
      ],
      { provide: ADJUST_CONFIG, useValue: adjust, multi: true },
      { provide: SESSION_KIND, useExisting: CookieSessionKind },
      { provide: MESSAGE_CODEC, useValue: doubtAsExpiry },
      { provide: PENDING_STEP, useFactory: () => new BehaviorSubject(null) },
      { provide: LOGIN_CALL, useClass: CookieLogin },
      { provide: UPDATE_CALLS, useClass: CookieUpdate },
      { provide: COOKIE_CONTRACT, useValue: contract },
      { provide: CSRF_TOKEN, useFactory: (csrf: Csrf) => () => csrf.fresh(), deps: [Csrf] },
      { provide: CALL_TRANSPORT, useFactory: callTransport },
      { provide: REQUEST_WRAPPERS, useFactory: reuseReplies, multi: true },
      [provideAppInitializer(waitForRenderedVisitor)],
      { provide: REQUEST_TRANSPORT, useClass: CookieRequests },
      {
        provide: FIND_SESSION,
        useFactory: (watch: SessionWatch) => () => watch.findSession(),
        deps: [SessionWatch],
        multi: true,
      },

      ngDevMode ? { provide: ON_START, useFactory: checkFeaturesBeside, multi: true } : [],
    ],
  };
}

function callTransport(): (call: Call) => Transport {
  const transport = inject(CookieTransport);
  return (call) => (request, next) => transport.sendCall(request, next, call);
}

function reuseReplies(): RequestWrapper {
  const replies = inject(ReusedReplies);
  return (sending$, request) => replies.through(sending$, request);
}
