import {
  type EnvironmentProviders,
  REQUEST,
  TransferState,
  inject,
  makeEnvironmentProviders,
  provideAppInitializer,
} from '@angular/core';
import {
  FIND_VISITOR,
  HAS_SERVER_TIMERS,
  READ_SETTINGS,
  Restore,
  SessionState,
  injectGuardWait,
  tryOrUndefined,
} from '../../core';
import { COOKIE_SOURCE, RENDERED, ReusedReplies } from '../cookie-session';
import { API_ORIGIN, ApiAddress } from './api-address';
import { CookieForwarder } from './cookie-forwarder';
import { ServerResponse } from './server-response';
import { Visitor } from './visitor';

/** The options of `provideServerAuth`. */
export interface ServerAuthOptions {
  /** Where the server reaches the API, such as `'http://127.0.0.1:8000'`. A relative `apiUrl` needs it. */
  apiOrigin?: string;
}

/**
 * Renders pages for the visitor who is signed in. It goes into the server's config, beside an app that
 * has `withCookieSession()` and `withFetch()`.
 *
 * @example
 * ```ts
 * providers: [provideServerRendering(withRoutes(serverRoutes)), provideServerAuth({ apiOrigin: 'http://127.0.0.1:8000' })]
 * ```
 */
export function provideServerAuth({ apiOrigin }: ServerAuthOptions = {}): EnvironmentProviders {
  if (apiOrigin !== undefined && !/^https?:\/\/[^/?#@\s]+\/?$/i.test(apiOrigin)) {
    throw new Error("ngx-bearer: apiOrigin must look like 'http://127.0.0.1:8000', with no path.");
  }
  return makeEnvironmentProviders([
    [ServerResponse, ApiAddress, CookieForwarder, Visitor],
    { provide: API_ORIGIN, useValue: apiOrigin ?? null },
    { provide: COOKIE_SOURCE, useExisting: CookieForwarder },
    {
      provide: FIND_VISITOR,
      useFactory: findVisitor,
    },
    { provide: HAS_SERVER_TIMERS, useValue: true },
    provideAppInitializer(waitForVisitor),
  ]);
}

/** A config that can't be read yet leaves the wait to the guards and the requests. */
async function waitForVisitor(): Promise<void> {
  if (!inject(REQUEST, { optional: true }) || !tryOrUndefined(inject(READ_SETTINGS))) return;
  const wait = injectGuardWait();
  await inject(Restore).whenDone();
  await wait();
}

function findVisitor(): () => Promise<void> {
  const visitor = inject(Visitor);
  handOverToBrowser();
  return () => visitor.whenKnown();
}

/** Puts the visitor into the page, and says which replies were for them. */
function handOverToBrowser(): void {
  const state = inject(SessionState);
  const forwarder = inject(CookieForwarder);
  const replies = inject(ReusedReplies, { optional: true });
  inject(TransferState).onSerialize(RENDERED, () => {
    if (forwarder.jar && replies)
      return { profile: state.session?.profile ?? null, replyKeys: replies.keys };
    // These were for nobody, and the browser may find a user.
    replies?.drop();
    return null;
  });
}
