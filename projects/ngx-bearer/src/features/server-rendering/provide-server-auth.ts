import { HttpResponse } from '@angular/common/http';
import {
  type EnvironmentProviders,
  REQUEST,
  TransferState,
  inject,
  makeEnvironmentProviders,
  provideAppInitializer,
} from '@angular/core';
import { tap } from 'rxjs';
import {
  FIND_VISITOR,
  HAS_SERVER_TIMERS,
  READ_SETTINGS,
  REQUEST_WRAPPERS,
  type RequestWrapper,
  Restore,
  SessionState,
  injectGuardWait,
  tryOrUndefined,
} from '../../core';
import { COOKIE_SOURCE, RENDERED, type Rendered, replyKeyOf } from '../cookie-session';
import { API_ORIGIN, CookieForwarder } from './cookie-forwarder';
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
    [ServerResponse, CookieForwarder, Visitor],
    { provide: API_ORIGIN, useValue: apiOrigin ?? null },
    { provide: COOKIE_SOURCE, useExisting: CookieForwarder },
    {
      provide: FIND_VISITOR,
      useFactory: (visitor: Visitor) => () => visitor.whenKnown(),
      deps: [Visitor],
    },
    { provide: HAS_SERVER_TIMERS, useValue: true },
    { provide: REQUEST_WRAPPERS, useFactory: handOverToBrowser, multi: true },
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

/** Puts the visitor, and the replies that were for them, into the page. */
function handOverToBrowser(): RequestWrapper {
  const state = inject(SessionState);
  const forwarder = inject(CookieForwarder);
  let replies: Rendered['replies'] = {};
  state.events$.subscribe(({ type }) => {
    if (type === 'signed-in' || type === 'signed-out') replies = {};
  });
  inject(TransferState).onSerialize(RENDERED, () =>
    forwarder.jar ? { profile: state.session?.profile ?? null, replies } : null,
  );

  return (sending$, request) => {
    const key = replyKeyOf(request);
    if (!key) return sending$;
    const { transferCache } = request;
    const names = (typeof transferCache === 'object' && transferCache.includeHeaders) || [];
    return sending$.pipe(
      tap((event) => {
        if (!(event instanceof HttpResponse)) return;
        const headers = Object.fromEntries(
          names
            .filter((name) => event.headers.has(name))
            .map((name) => [name, event.headers.getAll(name) ?? []]),
        );
        // A copy, since the app may change the body before the page is done.
        replies[key] = { status: event.status, body: structuredClone(event.body), headers };
      }),
    );
  };
}
