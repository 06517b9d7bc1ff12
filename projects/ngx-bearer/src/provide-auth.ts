import {
  type EnvironmentProviders,
  InjectionToken,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ApiScope } from './core/api/api-scope';
import { AuthApi } from './core/api/auth-api';
import { SessionCalls } from './core/api/session-calls';
import type { AuthConfig, AuthFeature } from './core/config/auth-config';
import { READ_SETTINGS, SETTINGS, settingsReader } from './core/config/settings';
import { LOGIN_CALL, SESSION_KIND, SESSION_VIEW, UPDATE_CALLS } from './core/hooks';
import { ENTRANCE, Entrance } from './core/interceptor/entrance';
import { OrderCheck } from './core/interceptor/order-check';
import { ReplyReader } from './core/interceptor/reply-reader';
import { RequestSender } from './core/interceptor/request-sender';
import { chooseKind } from './core/kinds/choose-kind';
import { CookieTurns } from './core/kinds/cookie-turns';
import { PendingLogout } from './core/kinds/pending-logout';
import { Page } from './core/platform/page';
import { Timers } from './core/platform/timers';
import { RefreshLease } from './core/renewal/refresh-lease';
import { Renewer } from './core/renewal/renewer';
import { ReplyRenewal } from './core/renewal/reply-renewal';
import { Scheduler } from './core/renewal/scheduler';
import { AuthService } from './core/session/auth-service';
import { CurrentUser } from './core/session/current-user';
import { Profile } from './core/session/profile';
import { Restore } from './core/session/restore';
import { SessionState } from './core/session/session-state';
import { SignIn } from './core/session/sign-in';
import { SignOut } from './core/session/sign-out';
import { TokenSource } from './core/session/token-source';
import { Updater } from './core/session/updater';
import { Presence } from './core/storage/presence';
import { SharedRecord } from './core/storage/shared-record';
import { TabNotes } from './core/storage/tab-notes';

const CALLS = /* @__PURE__ */ new InjectionToken<true[]>('provideAuth calls');

/** They have no `@Injectable()`, which would add a factory of its own to each. */
const SERVICES = [
  Page,
  Timers,
  ApiScope,
  AuthApi,
  SessionCalls,
  SharedRecord,
  Presence,
  TabNotes,
  CookieTurns,
  PendingLogout,
  SessionState,
  RefreshLease,
  Renewer,
  ReplyRenewal,
  Scheduler,
  CurrentUser,
  Restore,
  SignIn,
  Profile,
  Updater,
  SignOut,
  TokenSource,
  ReplyReader,
  RequestSender,
];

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
  return makeEnvironmentProviders([
    { provide: READ_SETTINGS, useFactory: () => settingsReader(config) },
    { provide: SETTINGS, useFactory: () => inject(READ_SETTINGS)() },
    SERVICES.map((type) => ({ provide: type, useFactory: () => new type() })),
    AuthService,
    { provide: LOGIN_CALL, useExisting: SessionCalls },
    { provide: UPDATE_CALLS, useExisting: SessionCalls },
    { provide: SESSION_KIND, useFactory: chooseKind },
    { provide: SESSION_VIEW, useExisting: SessionState },
    { provide: ENTRANCE, useFactory: () => new Entrance() },
    features.map((feature) => feature.providers),
    ngDevMode ? [OrderCheck, { provide: CALLS, useValue: true, multi: true }] : [],
    provideEnvironmentInitializer(() => {
      if (ngDevMode) warnIfRepeated();
      // Reads the stored session while the app is still starting.
      if (typeof config !== 'function') inject(RequestSender);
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
