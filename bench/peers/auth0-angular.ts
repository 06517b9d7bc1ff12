import {
  AuthService,
  authGuardFn,
  authHttpInterceptorFn,
  provideAuth0,
} from '@auth0/auth0-angular';
import { start } from '../../tools/size/apps/start';

const providers = [provideAuth0({ domain: 'auth.test', clientId: 'web' })];
void start(providers, [authHttpInterceptorFn], [authGuardFn as any]).then((app) =>
  app.injector.get(AuthService).loginWithRedirect(),
);
