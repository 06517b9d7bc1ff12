import {
  HttpClient,
  type HttpErrorResponse,
  type HttpRequest,
  provideHttpClient,
  withInterceptors,
  withInterceptorsFromDi,
} from '@angular/common/http';
import { importProvidersFrom, inject } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { AUTH_SERVICE, AuthModule } from 'ngx-auth';
import { AuthService, authInterceptor, provideAuth } from 'ngx-bearer';
import { firstValueFrom, of, tap } from 'rxjs';

/** The service that ngx-auth asks an app to write, with the tokens in localStorage. */
function peerService(apiUrl: string) {
  const http = inject(HttpClient);
  const call = (path: string, body: object) =>
    http.post<Record<string, string>>(`${apiUrl}/auth/${path}`, body).pipe(
      tap((tokens) =>
        Object.assign(localStorage, {
          access: tokens['access_token'],
          refresh: tokens['refresh_token'],
        }),
      ),
    );
  return {
    login: (credentials: object) => firstValueFrom(call('login', credentials)),
    refreshToken: () => call('refresh_token', { refresh_token: localStorage.getItem('refresh') }),
    getAccessToken: () => of(localStorage.getItem('access')),
    refreshShouldHappen: ({ status }: HttpErrorResponse) => status === 401,
    skipRequest: ({ url }: HttpRequest<unknown>) => url.includes('/auth/'),
  };
}

/** Sends its share of the requests when any tab says so. `failed` resolves with how many failed. */
export async function parallelClient(
  ours: boolean,
  apiUrl: string,
  requests: number,
  signIn: boolean,
): Promise<void> {
  const { injector } = await createApplication({
    providers: ours
      ? [provideAuth({ apiUrl }), provideHttpClient(withInterceptors([authInterceptor]))]
      : [
          importProvidersFrom(AuthModule),
          provideHttpClient(withInterceptorsFromDi()),
          { provide: AUTH_SERVICE, useFactory: () => peerService(apiUrl) },
        ],
  });
  if (signIn)
    await injector
      .get<AuthService>(ours ? AuthService : AUTH_SERVICE)
      .login({ username: 'editor', password: 'editor' });
  await injector.get(AuthService, null)?.ready();

  const channel = new BroadcastChannel('go');
  const failed = new Promise((resolve) => (channel.onmessage = resolve))
    .then(() =>
      Promise.allSettled(
        Array.from({ length: requests }, () =>
          firstValueFrom(injector.get(HttpClient).get(`${apiUrl}/notes`)),
        ),
      ),
    )
    .then((results) => results.filter(({ status }) => status === 'rejected').length);
  Object.assign(window, { failed, channel });
}
