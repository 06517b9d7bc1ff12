// An app with every habit that grown apps have, all at once. Cookies pick its set-up.
import {
  HTTP_INTERCEPTORS,
  provideHttpClient,
  withFetch,
  withInterceptorsFromDi,
  withXsrfConfiguration,
} from '@angular/common/http';
import { NgModule, inject, provideAppInitializer } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
import { RouterModule } from '@angular/router';
import { AuthInterceptor, guestGuard, roleGuard } from 'ngx-bearer';
import { AppSettings } from './app-settings';
import { BaseUrlInterceptor, RethrowInterceptor, ToastInterceptor } from './interceptors';
import { Articles, Login, Root } from './pages';
import { apiInMemory, apiOnServer } from './set-ups';

const isSet = (cookie: string) => document.cookie.includes(cookie);
const byData = roleGuard((route) => ({ anyOf: route.data?.['roles'] }));
const interceptors = [ToastInterceptor, RethrowInterceptor, BaseUrlInterceptor, AuthInterceptor];

@NgModule({
  declarations: [Root, Login, Articles],
  imports: [
    BrowserModule,
    RouterModule.forRoot(
      [
        { path: 'login', component: Login, canActivate: [guestGuard] },
        {
          path: 'articles',
          component: Articles,
          canActivate: [byData],
          data: { roles: ['editor'] },
        },
        { path: 'admin', children: [], canMatch: [byData], data: { roles: ['admin'] } },
        { path: '**', children: [] },
      ],
      { useHash: true },
    ),
  ],
  providers: [
    provideAppInitializer(() => inject(AppSettings).loadWords()),
    provideHttpClient(
      withInterceptorsFromDi(),
      withXsrfConfiguration({ cookieName: 'csrftoken', headerName: 'X-CSRFToken' }),
      ...(isSet('transport=fetch') ? [withFetch()] : []),
    ),
    interceptors.map((useClass) => ({ provide: HTTP_INTERCEPTORS, useClass, multi: true })),
    isSet('api=memory') ? apiInMemory(isSet('skip=words') ? ['/en.json'] : []) : apiOnServer(),
  ],
  bootstrap: [Root],
})
class AppModule {}

void platformBrowser().bootstrapModule(AppModule);
