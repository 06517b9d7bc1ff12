// The built library with next to no user interface. Its set-up comes from the URL, so a reload keeps it.
import { HttpClient, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { AuthService, authInterceptor, provideAuth, standardContract } from 'ngx-bearer';
import { oauth2, simpleJwt } from 'ngx-bearer/contracts';
import { firstValueFrom } from 'rxjs';
import { clients } from '../../src/dialects/clients';
import { featuresFor } from './features';
import { Shell, formRoutes } from './form-app';

/** Set in angular.json. */
declare const RELEASE: string;

const setup = JSON.parse(new URLSearchParams(location.search).get('setup')!);
const { client, apiUrl, timeoutMs, useFetch, ignoreExpiry, contractText, routed, options } = setup;
const config = {
  ...clients,
  simpleJwt: { contract: simpleJwt() },
  oauth2: {
    contract: oauth2({
      tokenUrl: '/token',
      revokeUrl: '/revoke',
      clientId: 'web',
      scope: 'read write',
    }),
  },
  oauth2WithoutRevocation: {
    contract: oauth2({ tokenUrl: '/token', clientId: 'web', scope: 'read write' }),
  },
}[client as keyof typeof clients] ?? { contract: new Function(`return ${contractText}`)() };

if (ignoreExpiry) {
  const { readTokens } = { ...standardContract, ...config.contract };
  config.contract = {
    ...config.contract,
    readTokens: (reply) => ({ ...readTokens(reply)!, expiresIn: null }),
  };
}

const started = createApplication({
  providers: [
    provideAuth({ apiUrl, timeoutMs, ...config, ...options }, ...featuresFor(setup)),
    provideHttpClient(withInterceptors([authInterceptor]), ...(useFetch ? [withFetch()] : [])),
    routed ? formRoutes(apiUrl) : [],
  ],
}).then(async (app) => {
  const { injector } = app;
  if (routed) app.bootstrap(Shell, document.body.appendChild(document.createElement('div')));
  const auth = injector.get(AuthService);
  const events: string[] = [];
  auth.events$.subscribe((event) =>
    events.push('reason' in event ? `${event.type}:${event.reason}` : event.type),
  );
  await auth.ready();
  /** Resolves with the status that the caller sees. */
  const get = (path: string) =>
    firstValueFrom(injector.get(HttpClient).get(apiUrl + path)).then(
      () => 200,
      (error) => error.status,
    );
  return { auth, events, get, release: RELEASE };
});
Object.assign(window, { started });
