import {
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  signal,
} from '@angular/core';
import { type AuthConfig, AuthService, provideAuth, withReauthentication } from 'ngx-bearer';
import { AuthTestingController } from './auth-testing-controller';
import { TestingAuthService } from './testing-auth-service';
import { TESTING_IDENTITY, type TestingIdentity, withId } from './testing-identity';

const ANYONE = {};

/**
 * Takes the place of `provideAuth` in a test: a signed-in user at once, with the real guards and
 * rules and no HTTP, storage or timer. `user: null` starts signed out.
 *
 * @param config - The app's own config, for its URLs and its contract's `grants` and `authorize`.
 *
 * @example
 * ```ts
 * TestBed.configureTestingModule({ providers: [provideAuthTesting({ roles: ['admin'] })] });
 * ```
 */
export function provideAuthTesting<User>(
  identity: TestingIdentity<User> = {},
  config: Partial<AuthConfig> = {},
): EnvironmentProviders {
  return makeEnvironmentProviders([
    { provide: TESTING_IDENTITY, useFactory: () => signal(withId(identity)) },
    provideAuth(
      () => {
        const current = inject(TESTING_IDENTITY);
        return {
          apiUrl: '/api',
          ...config,
          storage: 'memory',
          contract: {
            ...config.contract,
            refresh: null,
            logout: null,
            profile: null,
            withCredentials: false,
            readIdentity: () => ({ ...current(), user: current().user ?? ANYONE }),
          },
        };
      },
      withReauthentication({ when: () => inject(TestingAuthService).isLocking }),
    ),
    TestingAuthService,
    { provide: AuthService, useExisting: TestingAuthService },
    AuthTestingController,
    provideEnvironmentInitializer(() => inject(AuthService)),
  ]);
}
