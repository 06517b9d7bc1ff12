import {
  AuthService,
  authInterceptor,
  provideAuth,
  roleGuard,
  withCookieSession,
} from 'ngx-bearer';
import { start } from './start';

void start(
  [provideAuth({ apiUrl: '/api' }, withCookieSession())],
  [authInterceptor],
  [roleGuard('admin')],
).then((app) => app.injector.get(AuthService).login({}));
