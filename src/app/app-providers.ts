import { type HttpInterceptorFn, provideHttpClient, withInterceptors } from '@angular/common/http';
import type { EnvironmentProviders } from '@angular/core';
import { provideRouter } from '@angular/router';
import { type AuthConfig, authInterceptor, provideAuth, withReauthentication } from 'ngx-bearer';
import { type DevtoolsOptions, withDevtools } from 'ngx-bearer/devtools';
import { routes } from './routes';

/** The whole set-up. The parameters let the lab switch backends and watch; an app needs none. */
export function appProviders(
  backend: Partial<AuthConfig> = {},
  devtools: DevtoolsOptions = {},
  watchers: HttpInterceptorFn[] = [],
): EnvironmentProviders[] {
  return [
    provideAuth(
      { apiUrl: 'api', forbiddenUrl: '/forbidden', ...backend },
      withReauthentication(),
      withDevtools(devtools),
    ),
    provideHttpClient(withInterceptors([authInterceptor, ...watchers])),
    provideRouter(routes),
  ];
}
