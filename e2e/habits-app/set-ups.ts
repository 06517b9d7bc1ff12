import { importProvidersFrom, inject, provideAppInitializer } from '@angular/core';
import { HttpClientInMemoryWebApiModule } from 'angular-in-memory-web-api';
import { provideAuth, withUserInitializer } from 'ngx-bearer';
import { AppSettings } from './app-settings';
import { InMemoryApi } from './in-memory-api';
import { Menu } from './menu';

const SHARED = { skipInterceptors: true, forbiddenUrl: '/forbidden' };

/** A real server, whose URL is loaded at start-up. */
export function apiOnServer() {
  return [
    provideAppInitializer(() => inject(AppSettings).loadConfig()),
    provideAuth(() => ({ ...SHARED, apiUrl: inject(AppSettings).apiUrl })),
  ];
}

/** An API in the page, whose URL also covers the translations. */
export function apiInMemory(skipUrls: string[]) {
  return [
    provideAppInitializer(() => inject(AppSettings).useApiAt('/')),
    provideAuth(
      { ...SHARED, apiUrl: '/', skipUrls },
      withUserInitializer(() => inject(Menu).load()),
    ),
    importProvidersFrom(
      HttpClientInMemoryWebApiModule.forRoot(InMemoryApi, { delay: 50, passThruUnknownUrl: true }),
    ),
  ];
}
