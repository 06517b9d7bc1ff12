import { inject } from '@angular/core';
import { type CanActivateFn, RedirectCommand, Router } from '@angular/router';
import { Page, injectGuardWait, renderBlank } from '../../core';
import { ExternalLoginFlow } from './external-login-flow';

declare const ngServerMode: boolean | undefined;

/**
 * For the route that a backend sends the browser back to. It signs in and goes on to the return URL,
 * or goes to `loginUrl` with `ExternalLogin.error` set.
 *
 * @example
 * ```ts
 * { path: 'auth/callback', canActivate: [callbackGuard], children: [] }
 * ```
 */
export const callbackGuard: CanActivateFn = async (_, { url }) => {
  const flow = inject(ExternalLoginFlow, { optional: true });
  if (!flow)
    throw new Error('ngx-bearer: callbackGuard needs withExternalLogin() in provideAuth().');
  if ((typeof ngServerMode === 'undefined' || ngServerMode) && !inject(Page).document) {
    return renderBlank(inject(Router));
  }
  const wait = injectGuardWait();
  const next = await flow.finish(url);
  // The return URL may be a route that is added for the user.
  await wait();
  return new RedirectCommand(next, { replaceUrl: true });
};
