import { runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { AuthService, injectAuthFetch, provideAuth } from 'ngx-bearer';

const CALLS = 10_000;
const ROUNDS = 15;
const token = 'a1';

const handWritten: typeof fetch = async (input, init) => {
  const headers = new Headers(init?.headers);
  headers.set('Authorization', `Bearer ${token}`);
  const response = await fetch(input, { ...init, headers });
  if (response.status === 401) throw new Error('This is where it would refresh.');
  return response;
};

/** Microseconds per call, in each of several rounds that take turns. */
export async function perFetch(): Promise<Record<string, number[]>> {
  const { injector } = await createApplication({ providers: [provideAuth({ apiUrl: '/api' })] });
  await injector.get(AuthService).setSession({ accessToken: token });
  const wrappers = {
    'hand-written wrapper': handWritten,
    injectAuthFetch: runInInjectionContext(injector, injectAuthFetch),
  };

  let carried = 0;
  // It builds the request and the reply as the browser would, and leaves out the network.
  window.fetch = async (input, init) => {
    if (new Request(input, init).headers.has('Authorization')) carried++;
    return new Response(null, { headers: { 'Content-Type': 'application/json' } });
  };

  const times: Record<string, number[]> = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, send] of Object.entries(wrappers)) {
      await new Promise((resolve) => setTimeout(resolve));
      carried = 0;
      const start = performance.now();
      for (let index = 0; index < CALLS; index++) await send(`/api/notes/${round}-${index}`);
      (times[name] ??= []).push(((performance.now() - start) * 1000) / CALLS);
      if (carried !== CALLS) throw new Error(`${name} sent the token ${carried} times.`);
    }
  }
  return times;
}
