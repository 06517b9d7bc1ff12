import { HashLocationStrategy, LocationStrategy } from '@angular/common';
import { isDevMode } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { appProviders } from './app/app-providers';
import { startBackend } from './backend/start-backend';
import { clients } from './dialects/clients';
import { BACKEND, chosenBackend } from './lab/chosen-backend';
import { watchCallers, watchWire } from './lab/watch-requests';
import { Workbench } from './lab/workbench';

async function start(): Promise<void> {
  const backend = await startBackend(chosenBackend());
  await bootstrapApplication(Workbench, {
    providers: [
      appProviders(
        { storageKey: backend.name, ...clients[backend.name] },
        [watchCallers],
        [watchWire],
      ),
      { provide: BACKEND, useValue: backend },
      // A static host has no fallback for deep links, so the built demo keeps the route in the hash.
      isDevMode() ? [] : { provide: LocationStrategy, useClass: HashLocationStrategy },
    ],
  });
}

start().catch((error: unknown) => {
  const notice = document.querySelector('.boot') ?? document.body;
  notice.textContent =
    'The demo could not start. Its mock server needs a service worker and IndexedDB, on localhost or HTTPS.';
  console.error(error);
});
