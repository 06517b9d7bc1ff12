import { FetchBackend, HttpBackend } from '@angular/common/http';
import { EnvironmentInjector, Injectable, REQUEST, inject } from '@angular/core';
import {
  ApiScope,
  AuthApi,
  type AuthError,
  PendingLogout,
  SessionState,
  cookieNameOf,
  newSignIn,
} from '../../core';
import { WhoAmI } from '../cookie-session';
import { ApiAddress } from './api-address';
import { CookieForwarder } from './cookie-forwarder';
import { explainFailure } from './explain-failure';
import { ServerResponse } from './server-response';
import { VisitorJar } from './visitor-jar';

/** On the server: finds out who the visitor is, once, in place of reading a stored session. */
@Injectable()
export class Visitor {
  readonly #request = inject(REQUEST, { optional: true });
  readonly #logoutMark = inject(PendingLogout).markName;
  readonly #injector = inject(EnvironmentInjector);
  readonly #scope = inject(ApiScope);
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #whoAmI = inject(WhoAmI, { optional: true });
  readonly #address = inject(ApiAddress);
  readonly #forwarder = inject(CookieForwarder);
  readonly #response = inject(ServerResponse);
  #known?: Promise<void>;

  whenKnown(): Promise<void> {
    // Whatever fails, the status stays `restoring`, and the browser decides.
    return (this.#known ??= this.#identify().catch((error: AuthError) => {
      if (ngDevMode) console.warn(explainFailure(error));
      this.#forwarder.jar = undefined;
    }));
  }

  async #identify(): Promise<void> {
    // A prerendered page has no request.
    if (!this.#request) return;
    await this.#scope.pending;
    const mistake = this.#findMistake();
    if (ngDevMode && mistake)
      console.warn(`ngx-bearer: provideServerAuth() does nothing. ${mistake}`);
    if (mistake || !this.#whoAmI) return;
    this.#response.varyByCookie();
    this.#response.keepHeadersOnRedirect();

    const sent = new VisitorJar(this.#request.headers.get('Cookie') ?? '', this.#address.basePath);
    const hasLoggedOut = sent.has(`${cookieNameOf(this.#logoutMark)}=ended`);
    this.#forwarder.jar = hasLoggedOut ? new VisitorJar('') : sent;
    const arrival = this.#forwarder.cookies
      ? await this.#whoAmI.ask().catch((error) => this.#unlessNobody(error))
      : undefined;
    if (!arrival) return this.#state.finishRestore();
    this.#response.makePrivate();
    await this.#state.begin(newSignIn(arrival, true), arrival.askedAt);
  }

  #unlessNobody(error: unknown): undefined {
    if (!this.#api.refusalIn(error, 'profile')) throw error;
    return undefined;
  }

  #findMistake(): string | undefined {
    if (!this.#whoAmI)
      return 'It needs withCookieSession() in provideAuth(), since the server cannot see a token.';
    if (!(this.#injector.get(HttpBackend, null) instanceof FetchBackend))
      return 'Add withFetch() to provideHttpClient(): XHR can send no cookie.';
    return this.#address.isKnown
      ? undefined
      : "A relative apiUrl needs provideServerAuth({ apiOrigin: 'http://127.0.0.1:8000' }).";
  }
}
