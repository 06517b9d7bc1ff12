import { AuthService, authInterceptor, provideAuth, roleGuard, withTracing } from 'ngx-bearer';
import { start } from './start';

const tracing = withTracing(({ entries$ }) => entries$.subscribe(console.debug));

void start(
  [provideAuth({ apiUrl: '/api' }, tracing)],
  [authInterceptor],
  [roleGuard('admin')],
).then((app) => app.injector.get(AuthService).login({}));
