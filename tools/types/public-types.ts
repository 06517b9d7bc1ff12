// What must compile in a strict app with no casts, and what must not.
import { inject } from '@angular/core';
import type { Routes } from '@angular/router';
import {
  type AuthContract,
  AuthService,
  authGuard,
  guestGuard,
  provideAuth,
  roleGuard,
  withIdleTimeout,
} from 'ngx-bearer';
import { oauth2, simpleJwt } from 'ngx-bearer/contracts';
import { createMockAuthServer } from 'ngx-bearer/msw';
import { provideAuthTesting } from 'ngx-bearer/testing';

interface User {
  name: string;
}

const auth = inject<AuthService<User>>(AuthService);
const annotated: AuthService<User> = inject(AuthService);
export const names: (string | undefined)[] = [auth.user()?.name, annotated.user()?.name];

export const contract: Partial<AuthContract> = {
  ...simpleJwt(),
  login: ({ email }: { email: string }) => ({ url: '/login', form: { email } }),
  readIdentity: ({ claims, profile }) => ({ user: profile.user, roles: claims?.['groups'] }),
};

const guards = [authGuard, guestGuard, roleGuard({ anyOf: ['a'] }, { redirectTo: false })];
export const routes: Routes = [{ canMatch: guards, canActivate: guards, canActivateChild: guards }];

auth.events$.subscribe((event) => event.type === 'signed-out' && event.reason);
provideAuthTesting<User>({ user: { name: 'editor' } });
const server = createMockAuthServer({ apiUrl: '/api' });
server.protect(({ caller }) => new Response(caller.username));

// @ts-expect-error -- a bare array is no rule
roleGuard(['admin', 'editor']);
// @ts-expect-error -- nor here
auth.hasPermission(['posts.write']);
// @ts-expect-error -- a misspelt option
provideAuth({ apiUrl: '/api', loginURL: '/in' });
// @ts-expect-error -- a misspelt field of the contract
provideAuth({ apiUrl: '/api', contract: { readToken: () => null } });
// @ts-expect-error -- durations end in Ms
withIdleTimeout({ after: 1000 });
// @ts-expect-error -- the client id is needed
oauth2({ tokenUrl: '/token' });
// @ts-expect-error -- the user has no such field
void auth.user()?.email;
// @ts-expect-error -- only a sign-out has a reason
auth.events$.subscribe((event) => event.reason);
// @ts-expect-error -- an optional route may have no caller
server.protect(({ caller }) => new Response(caller.username), { optional: true });
