import { HashLocationStrategy, LocationStrategy } from '@angular/common';
import { bootstrapApplication } from '@angular/platform-browser';
import { withCookieSession } from 'ngx-bearer';
import { standardSteps } from 'ngx-bearer/contracts';
import { withDevtools } from 'ngx-bearer/devtools';
import { appProviders } from './app/app-providers';
import { OFFERS } from './app/offers';
import { HOME_CONTENT } from './app/pages/home';
import { startBackend } from './backend/start-backend';
import { clients } from './dialects/clients';
import { offersOf } from './lab/backend-facts';
import {
  BACKEND,
  SHORT_IDLE_MS,
  chosenBackend,
  followChoices,
  isIdleTimeShort,
} from './lab/chosen-backend';
import { StoryList } from './lab/stories/story-list';
import { watchWire } from './lab/watch-wire';
import { Workbench } from './lab/workbench';

/** Set in angular.json. The built demo stays in dev mode, since the lab shows the devtools. */
declare const IS_STATIC: boolean;

async function start(): Promise<void> {
  const name = chosenBackend();
  followChoices();
  const backend = await startBackend(name);
  const client =
    name === 'cookie-session'
      ? {}
      : { ...clients[name], contract: { ...standardSteps(), ...clients[name].contract } };
  await bootstrapApplication(Workbench, {
    providers: [
      appProviders(
        { storageKey: name, ...client },
        [
          withDevtools({ container: '#devtools' }),
          ...(name === 'cookie-session' ? [withCookieSession(standardSteps())] : []),
        ],
        [watchWire],
        isIdleTimeShort() ? SHORT_IDLE_MS : undefined,
      ),
      { provide: BACKEND, useValue: backend },
      { provide: OFFERS, useValue: offersOf(backend) },
      { provide: HOME_CONTENT, useValue: StoryList },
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
