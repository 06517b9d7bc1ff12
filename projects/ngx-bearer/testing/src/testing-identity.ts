import { InjectionToken, type WritableSignal } from '@angular/core';
import type { AuthPermission, AuthRole, Wire } from 'ngx-bearer';

/** Who a test is signed in as. */
export interface TestingIdentity<User = unknown> {
  user?: User;
  /** Default: the user's `id`, `username` or `email`, else one of its own for each identity. */
  id?: string | number;
  roles?: readonly AuthRole[];
  permissions?: readonly AuthPermission[];
}

export const TESTING_IDENTITY = new InjectionToken<WritableSignal<TestingIdentity>>(
  'TestingIdentity',
);

export const TEST_TOKENS = { accessToken: 'test-token' };

let unnamed = 0;

/** Gives the identity an id, so that it can come back to a locked page as the same user. */
export function withId(identity: TestingIdentity): TestingIdentity {
  const { id, username, email }: Wire = identity.user ?? {};
  return { ...identity, id: identity.id ?? id ?? username ?? email ?? `test-user-${++unnamed}` };
}
