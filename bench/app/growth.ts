import {
  HttpBackend,
  HttpClient,
  HttpErrorResponse,
  type HttpRequest,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { AuthService, authInterceptor, provideAuth } from 'ngx-bearer';
import { from, lastValueFrom, map, of, throwError } from 'rxjs';

declare const gc: () => void;

async function heapKb(): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve));
  gc();
  return (
    (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize / 1024
  );
}

/** An app whose server refuses the first token, and answers a refresh when the gate opens. */
async function signedInApp(gate: Promise<void>) {
  let count = 0;
  const handle = ({ url, headers }: HttpRequest<unknown>) => {
    if (url.endsWith('/refresh_token')) {
      return from(gate).pipe(
        map(
          () =>
            new HttpResponse({
              body: { token: `a${++count}`, refresh_token: `r${count}`, expires_in: 1800 },
            }),
        ),
      );
    }
    return headers.get('Authorization') === 'Bearer a0'
      ? throwError(() => new HttpErrorResponse({ status: 401 }))
      : of(new HttpResponse());
  };
  const app = await createApplication({
    providers: [
      provideAuth({ apiUrl: '/api' }),
      provideHttpClient(withInterceptors([authInterceptor])),
      { provide: HttpBackend, useValue: { handle } },
    ],
  });
  const auth = app.injector.get(AuthService);
  await auth.setSession({ accessToken: 'a0', refreshToken: 'r0' });
  return { app, auth, http: app.injector.get(HttpClient) };
}

export async function manyWaiting(count: number): Promise<{ ms: number; kb: number }> {
  let open!: () => void;
  const { app, http } = await signedInApp(new Promise((resolve) => (open = resolve)));
  const before = await heapKb();
  let start = performance.now();
  const requests = Array.from({ length: count }, () => lastValueFrom(http.get('/api/notes')));
  const sending = performance.now() - start;
  const kb = (await heapKb()) - before;
  start = performance.now();
  open();
  await Promise.all(requests);
  const ms = sending + performance.now() - start;
  app.destroy();
  return { ms, kb };
}

/** The heap after every 2,000 of 10,000 refreshes. */
export async function manyRefreshes(): Promise<number[]> {
  const { auth } = await signedInApp(Promise.resolve());
  const heaps: number[] = [];
  for (let count = 1; count <= 10_000; count++) {
    await auth.refresh();
    if (count % 2000 === 0) heaps.push(Math.round(await heapKb()));
  }
  return heaps;
}

/** Milliseconds for a login whose reply lists this many permissions, until one has been checked. */
export async function largeLogin(count: number): Promise<{ ms: number; kb: number }> {
  const permissions = Array.from({ length: count }, (_, index) => `module.${index}.read`);
  const body = JSON.stringify({ token: 'a1', user: { id: 1, permissions } });
  const app = await createApplication({
    providers: [
      provideAuth({ apiUrl: '/api', storageKey: 'large' }),
      provideHttpClient(withInterceptors([authInterceptor])),
      { provide: HttpBackend, useValue: { handle: () => of(new HttpResponse({ body })) } },
    ],
  });
  const auth = app.injector.get(AuthService);
  await auth.logout();
  const start = performance.now();
  await auth.login({});
  if (!auth.hasPermission(permissions[count - 1])) throw new Error('A permission was lost.');
  const ms = performance.now() - start;
  await auth.logout();
  app.destroy();
  return { ms, kb: body.length / 1024 };
}
