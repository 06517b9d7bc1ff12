import {
  AuthService,
  HasPermission,
  HasRole,
  authInterceptor,
  provideAuth,
  roleGuard,
  withIdleTimeout,
  withReauthentication,
  withRefreshWorker,
  withSessionStore,
} from 'ngx-bearer';
import {
  aspNetIdentity,
  jhipster,
  laravelJwt,
  oauth2,
  ruoyi,
  simpleJwt,
} from 'ngx-bearer/contracts';
import { withDevtools } from 'ngx-bearer/devtools';
import { start } from './start';

// Uses every optional part, to show that the markers in measure.mjs are found when they should be.
Object.assign(globalThis, {
  used: [
    HasPermission,
    HasRole,
    withDevtools,
    withIdleTimeout,
    withReauthentication,
    withRefreshWorker,
    withSessionStore,
    aspNetIdentity,
    jhipster,
    laravelJwt,
    oauth2,
    ruoyi,
    simpleJwt,
  ],
});

void start([provideAuth({ apiUrl: '/api' })], [authInterceptor], [roleGuard('admin')]).then((app) =>
  app.injector.get(AuthService).login({}),
);
