import {
  HttpClient,
  HttpInterceptorFn,
  provideHttpClient,
  withFetch,
  withInterceptors,
} from '@angular/common/http';
import { EnvironmentInjector, createEnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { SetupWorker, setupWorker } from 'msw/browser';
import { AuthConfig, AuthFeature, AuthService, authInterceptor, provideAuth } from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';
import { clearCookiesAndStorage } from './fake-browser';

export const TRANSPORTS = ['xhr', 'fetch'] as const;

let started: Promise<SetupWorker> | undefined;

/** Real providers, real IndexedDB and real HTTP, answered by MSW. */
export function useMswTabs() {
  const injectors: EnvironmentInjector[] = [];
  let worker: SetupWorker;
  let storageKey: string;

  beforeEach(async () => {
    started ??= (async (fresh) => (
      await fresh.start({ quiet: true, onUnhandledRequest: 'bypass' }),
      fresh
    ))(setupWorker());
    worker = await started;
    storageKey = crypto.randomUUID();
  });
  afterEach(() => {
    injectors.splice(0).forEach((injector) => injector.destroyed || injector.destroy());
    worker.resetHandlers();
    clearCookiesAndStorage();
  });

  return {
    serve: (...handlers: Parameters<SetupWorker['use']>) => worker.use(...handlers),
    storageKey: () => storageKey,
    open(
      config: Partial<AuthConfig> = {},
      transport = 'xhr',
      after: HttpInterceptorFn[] = [],
      features: AuthFeature[] = [],
    ) {
      const injector = createEnvironmentInjector(
        [
          provideAuth({ apiUrl: '/api', storageKey, ...config }, ...features),
          provideHttpClient(
            withInterceptors([authInterceptor, ...after]),
            ...(transport === 'fetch' ? [withFetch()] : []),
          ),
        ],
        TestBed.inject(EnvironmentInjector),
      );
      injectors.push(injector);
      const http = injector.get(HttpClient);
      const auth = injector.get<AuthService<any>>(AuthService);
      return {
        injector,
        http,
        auth,
        login: (username: string, password = username) => auth.login({ username, password }),
        get: (url: string, options: object = {}) => firstValueFrom(http.get<any>(url, options)),
      };
    },
  };
}
