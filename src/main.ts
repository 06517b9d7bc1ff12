import { HashLocationStrategy, LocationStrategy } from '@angular/common';
import { bootstrapApplication } from '@angular/platform-browser';
import { withCookieSession } from 'ngx-bearer';
import { withDevtools } from 'ngx-bearer/devtools';
import { appProviders } from './app/app-providers';
import { startBackend } from './backend/start-backend';
import { clients } from './dialects/clients';
import { BACKEND, chosenBackend } from './lab/chosen-backend';
import { watchWire } from './lab/watch-wire';
import { Workbench } from './lab/workbench';

/** Set in angular.json. The built demo stays in dev mode, since the lab shows the devtools. */
declare const IS_STATIC: boolean;

async function start(): Promise<void> {
  const name = chosenBackend();
  const backend = await startBackend(name);
  await bootstrapApplication(Workbench, {
    providers: [
      appProviders(
        { storageKey: name, ...(name !== 'cookie-session' && clients[name]) },
        [
          withDevtools({ container: '#devtools' }),
          ...(name === 'cookie-session' ? [withCookieSession()] : []),
        ],
        [watchWire],
      ),
      { provide: BACKEND, useValue: backend },
      // A static host has no fallback for deep links, so the built demo keeps the route in the hash.
      IS_STATIC ? { provide: LocationStrategy, useClass: HashLocationStrategy } : [],
    ],
  });
}

start().catch((error: unknown) => {
  const notice = document.querySelector('.boot') ?? document.body;
  notice.textContent =
    'The demo could not start. Its mock server needs a service worker and IndexedDB, on localhost or HTTPS.';
  console.error(error);
});
