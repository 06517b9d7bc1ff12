import {
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  signal,
  untracked,
} from '@angular/core';
import {
  type AuthConfig,
  type AuthFeature,
  AuthService,
  ExternalLogin,
  StepUpQuestion,
  provideAuth,
  standardContract,
  withReauthentication,
} from 'ngx-bearer';
import { AccountStandIn } from 'ngx-bearer/account';
import { AuthTestingController } from './auth-testing-controller';
import { TestingAccount } from './testing-account';
import { TestingAuthService } from './testing-auth-service';
import { TestingExternalLogin } from './testing-external-login';
import { TESTING_IDENTITY, type TestingIdentity, withId } from './testing-identity';
import { TestingStepUp } from './testing-step-up';

const ANYONE = {};

/**
 * Takes the place of `provideAuth` in a test: a signed-in user at once, with the real guards and
 * rules and no HTTP, storage or timer. `user: null` starts signed out.
 *
 * @param config - The app's own config, for its URLs and its contract's `grants` and `authorize`.
 * @param features - Those that the test is about, such as `withIdleTimeout` or `withUserInitializer`.
 *
 * @example
 * ```ts
 * TestBed.configureTestingModule({ providers: [provideAuthTesting({ roles: ['admin'] })] });
 * ```
 */
export function provideAuthTesting<User>(
  identity: TestingIdentity<User> = {},
  config: Partial<AuthConfig> = {},
  ...features: AuthFeature[]
): EnvironmentProviders {
  return makeEnvironmentProviders([
    { provide: TESTING_IDENTITY, useFactory: () => signal(withId(identity)) },
    // Before the features, so that withStepUp() can take its place.
    { provide: StepUpQuestion, useExisting: TestingStepUp },
    provideAuth(
      () => {
        const current = inject(TESTING_IDENTITY);
        const { authorize = standardContract.authorize } = config.contract ?? {};
        return {
          apiUrl: '/api',
          ...config,
          storage: 'memory',
          paths: undefined,
          contract: {
            ...config.contract,
            refresh: null,
            logout: null,
            profile: null,
            withCredentials: false,
            authorize: (tokens) =>
              untracked(current).accessToken === null ? {} : authorize(tokens),
            readIdentity: () => ({ ...current(), user: current().user ?? ANYONE }),
          },
        };
      },
      ...features.filter((feature) => !feature.needsOwnDocument),
      withReauthentication({ when: () => inject(TestingAuthService).isLocking }),
    ),
    TestingAuthService,
    { provide: AuthService, useExisting: TestingAuthService },
    TestingExternalLogin,
    { provide: ExternalLogin, useExisting: TestingExternalLogin },
    [TestingStepUp, TestingAccount],
    { provide: AccountStandIn, useExisting: TestingAccount },
    AuthTestingController,
    provideEnvironmentInitializer(() => inject(AuthService)),
  ]);
}
