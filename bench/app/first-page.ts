import { Component, InjectionToken, afterNextRender, inject } from '@angular/core';
import { bootstrapApplication, createApplication } from '@angular/platform-browser';
import { RouterOutlet, provideRouter } from '@angular/router';
import { AuthService, authGuard, provideAuth } from 'ngx-bearer';

const RENDERED = new InjectionToken<() => void>('rendered');

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class App {}

@Component({ selector: 'app-page', template: 'Guarded' })
class Page {
  constructor() {
    afterNextRender(inject(RENDERED));
  }
}

export async function storeSessions(): Promise<void> {
  localStorage.setItem('token', 'a1');
  const { injector } = await createApplication({ providers: [provideAuth({ apiUrl: '/api' })] });
  await injector.get(AuthService).setSession({ accessToken: 'a1', expiresIn: 1800 });
}

/** Milliseconds from bootstrap until the guarded page has rendered. */
export function firstPage(ours: boolean): Promise<number> {
  document.body.append(document.createElement('app-root'));
  const guard = ours ? authGuard : () => !!localStorage.getItem('token');
  const start = performance.now();
  return new Promise((resolve) => {
    void bootstrapApplication(App, {
      providers: [
        ours ? provideAuth({ apiUrl: '/api' }) : [],
        provideRouter([{ path: '', component: Page, canActivate: [guard] }]),
        { provide: RENDERED, useValue: () => resolve(performance.now() - start) },
      ],
    });
  });
}
