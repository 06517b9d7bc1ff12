import { AuthService, authInterceptor, provideAuth, roleGuard } from 'ngx-bearer';
import { start } from './start';

// The core, and a chunk that loads later.
Object.assign(globalThis, { load: () => import('./lazy-account-page') });

void start([provideAuth({ apiUrl: '/api' })], [authInterceptor], [roleGuard('admin')]).then((app) =>
  app.injector.get(AuthService).login({}),
);
