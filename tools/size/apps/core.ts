import { AuthService, authInterceptor, provideAuth, roleGuard } from 'ngx-bearer';
import { start } from './start';

void start([provideAuth({ apiUrl: '/api' })], [authInterceptor], [roleGuard('admin')]).then((app) =>
  app.injector.get(AuthService).login({}),
);
