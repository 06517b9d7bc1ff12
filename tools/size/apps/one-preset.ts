import { AuthService, authInterceptor, provideAuth, roleGuard } from 'ngx-bearer';
import { simpleJwt } from 'ngx-bearer/contracts';
import { start } from './start';

void start(
  [provideAuth({ apiUrl: '/api', contract: simpleJwt() })],
  [authInterceptor],
  [roleGuard('admin')],
).then((app) => app.injector.get(AuthService).login({}));
