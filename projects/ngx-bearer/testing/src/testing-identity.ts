import { InjectionToken, type WritableSignal } from '@angular/core';

/** Who a test is signed in as. */
export interface TestingIdentity<User = unknown> {
  user?: User;
  roles?: readonly string[];
  permissions?: readonly string[];
}

export const TESTING_IDENTITY = new InjectionToken<WritableSignal<TestingIdentity>>(
  'TestingIdentity',
);

export const TEST_TOKENS = { accessToken: 'test-token' };
