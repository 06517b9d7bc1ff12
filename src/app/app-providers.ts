import { type HttpInterceptorFn, provideHttpClient, withInterceptors } from '@angular/common/http';
import type { EnvironmentProviders, Provider } from '@angular/core';
import { provideRouter } from '@angular/router';
import {
  type AuthConfig,
  type AuthFeature,
  authInterceptor,
  provideAuth,
  withExternalLogin,
  withIdleTimeout,
  withReauthentication,
  withStepUp,
} from 'ngx-bearer';
import { provideStepUpDialog } from './account/provide-step-up-dialog';
import { routes } from './routes';

const HOUR_MS = 3_600_000;

/** The whole set-up. The parameters let the lab switch backends and watch; an app needs none. */
export function appProviders(
  backend: Partial<AuthConfig> = {},
  features: AuthFeature[] = [],
  watchers: HttpInterceptorFn[] = [],
  idleMs = 2 * HOUR_MS,
): (EnvironmentProviders | Provider)[] {
  return [
    provideAuth(
      { apiUrl: 'api', forbiddenUrl: '/forbidden', ...backend },
      withReauthentication(),
      withStepUp(),
      withIdleTimeout({ afterMs: idleMs }),
      withExternalLogin({
        // A real backend has a route here that redirects to the provider.
        start: ({ callbackUrl }) => ({
          url: new URL('mock-provider.html', document.baseURI).href,
          params: { redirect_uri: callbackUrl },
        }),
        finish: ({ code }) => ({ url: '/auth/external', body: { code } }),
      }),
      ...features,
    ),
    provideHttpClient(withInterceptors([authInterceptor, ...watchers])),
    provideRouter(routes),
    provideStepUpDialog(),
  ];
}
