import {
  type EnvironmentProviders,
  InjectionToken,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ApiScope } from './api/api-scope';
import { AuthApi } from './api/auth-api';
import type { AuthConfig } from './config/auth-config';
import { SETTINGS, toSettings } from './config/settings';
import type { AuthFeature } from './config/auth-feature';
import { RequestSender } from './interceptor/request-sender';
import { ReplyReader } from './interceptor/reply-reader';
import { Page } from './platform/page';
import { Timers } from './platform/timers';
import { AuthService } from './session/auth-service';
import { RefreshLock } from './session/refresh-lock';
import { Profile } from './session/profile';
import { Refresher } from './session/refresher';
import { SessionState } from './session/session-state';
import { SignIn } from './session/sign-in';
import { Scheduler } from './session/scheduler';
import { SharedRecord } from './storage/shared-record';

const CALLS = /* @__PURE__ */ new InjectionToken<true[]>('provideAuth calls');

/**
 * Sets up sign-in. Call it once, in the app's root providers, beside the interceptor.
 *
 * @param config - The options, or a function that makes them. The function runs in an injection
 *   context, on first use.
 *
 * @example
 * ```ts
 * providers: [provideAuth({ apiUrl: '/api' }), provideHttpClient(withInterceptors([authInterceptor]))]
 * ```
 */
export function provideAuth(
  config: AuthConfig | (() => AuthConfig),
  ...features: AuthFeature[]
): EnvironmentProviders {
  const lazy = typeof config === 'function';
  return makeEnvironmentProviders([
    { provide: SETTINGS, useFactory: () => toSettings(lazy ? config() : config) },
    [Page, Timers, SharedRecord, ApiScope, AuthApi],
    [SessionState, RefreshLock, Refresher, Profile, Scheduler, SignIn, AuthService],
    [ReplyReader, RequestSender],
    features.map((feature) => feature.providers),
    ngDevMode ? { provide: CALLS, useValue: true, multi: true } : [],
    provideEnvironmentInitializer(() => {
      if (ngDevMode) warnIfRepeated();
      // Reads the stored session while the app is still starting.
      if (!lazy) inject(RequestSender);
    }),
  ]);
}

function warnIfRepeated(): void {
  if (inject(CALLS).length > 1 || inject(CALLS, { skipSelf: true, optional: true })) {
    console.warn(
      "ngx-bearer: provideAuth() was called twice. Keep one call, in the app's root providers.",
    );
  }
}
