import { InjectionToken, type WritableSignal } from '@angular/core';
import type { AuthPermission, AuthRole, Tokens, Wire } from 'ngx-bearer';

/** Who a test is signed in as. */
export interface TestingIdentity<User = unknown> {
  user?: User;
  /** Default: the user's `id`, `username` or `email`, else one of its own for each identity. */
  id?: string | number;
  /** Default: `'test-token'`. `null` stands for a cookie session, which has none. */
  accessToken?: string | null;
  roles?: readonly AuthRole[];
  permissions?: readonly AuthPermission[];
}

export const TESTING_IDENTITY = new InjectionToken<WritableSignal<TestingIdentity>>(
  'TestingIdentity',
);

export function tokensOf({ accessToken }: TestingIdentity): Tokens {
  return { accessToken: accessToken ?? 'test-token' };
}

let unnamed = 0;

/** Gives the identity an id, so that it can come back to a locked page as the same user. */
export function withId(identity: TestingIdentity): TestingIdentity {
  const { id, username, email }: Wire = identity.user ?? {};
  return { ...identity, id: identity.id ?? id ?? username ?? email ?? `test-user-${++unnamed}` };
}
