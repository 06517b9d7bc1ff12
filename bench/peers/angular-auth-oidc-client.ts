import {
  OidcSecurityService,
  authInterceptor,
  autoLoginPartialRoutesGuard,
  provideAuth,
} from 'angular-auth-oidc-client';
import { start } from '../../tools/size/apps/start';

const config = { authority: '/auth', clientId: 'web', secureRoutes: ['/api'] };
void start(
  [provideAuth({ config })],
  [authInterceptor()],
  [() => autoLoginPartialRoutesGuard()],
).then((app) => app.injector.get(OidcSecurityService).authorize());
