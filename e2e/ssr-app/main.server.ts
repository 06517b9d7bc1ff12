import { REQUEST, inject, provideAppInitializer } from '@angular/core';
import { type BootstrapContext, bootstrapApplication } from '@angular/platform-browser';
import { RenderMode, provideServerRendering, withRoutes } from '@angular/ssr';
import { AuthService } from 'ngx-bearer';
import { App, providers } from './app';

const rendering = provideServerRendering(
  withRoutes([
    { path: 'client', renderMode: RenderMode.Client },
    { path: '**', renderMode: RenderMode.Server },
  ]),
);

/** Stands for an app whose server gets hold of the user's token. */
const signInFromRequest = provideAppInitializer(async () => {
  const accessToken = inject(REQUEST, { optional: true })?.headers.get('x-token');
  if (accessToken) await inject(AuthService).setSession({ accessToken });
});

export default (context: BootstrapContext) =>
  bootstrapApplication(App, { providers: [providers, rendering, signInFromRequest] }, context);
