import {
  AuthService,
  ExternalLogin,
  authInterceptor,
  callbackGuard,
  provideAuth,
  roleGuard,
  withExternalLogin,
} from 'ngx-bearer';
import { start } from './start';

const external = withExternalLogin({
  start: ({ callbackUrl }) => ({ url: '/go', params: { callbackUrl } }),
});
Object.assign(globalThis, { used: [callbackGuard, ExternalLogin] });

void start(
  [provideAuth({ apiUrl: '/api' }, external)],
  [authInterceptor],
  [roleGuard('admin')],
).then((app) => app.injector.get(AuthService).login({}));
