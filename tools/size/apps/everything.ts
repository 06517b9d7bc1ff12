import * as library from 'ngx-bearer';
import * as presets from 'ngx-bearer/contracts';
import { withDevtools } from 'ngx-bearer/devtools';
import { start } from './start';

const { AuthService, authInterceptor, provideAuth, roleGuard } = library;

// Uses every optional part, to show that the markers in measure.mjs are found when they should be.
Object.assign(globalThis, { used: [library, presets, withDevtools] });

void start([provideAuth({ apiUrl: '/api' })], [authInterceptor], [roleGuard('admin')]).then((app) =>
  app.injector.get(AuthService).login({}),
);
