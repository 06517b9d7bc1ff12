import { Injectable, inject } from '@angular/core';
import { AuthApi, type AuthError, Page, SETTINGS, fitsHeader, tryOrUndefined } from '../../core';
import { COOKIE_CONTRACT } from './cookie-contract';
import { COOKIE_SOURCE } from './cookie-source';
import { explainMissingToken } from './explain';
import { OpenRequests } from './open-requests';

/** Keeps the CSRF token current. */
@Injectable()
export class Csrf {
  readonly #options = inject(COOKIE_CONTRACT).csrf;
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #open = inject(OpenRequests);
  readonly #source = inject(COOKIE_SOURCE, { optional: true });
  readonly #document = inject(Page).document;
  #fromReply?: string;
  /** An earlier page may have left the cookie, from before a login. */
  #isStale = true;
  #fetching?: Promise<void>;
  #hasWarned = false;

  /** The token that is at hand, fresh or not. */
  get current(): string | undefined {
    const { cookie, read } = this.#options ?? {};
    if (read) return this.#fromReply;
    const pairs = tryOrUndefined(() =>
      (this.#source?.cookies ?? this.#document?.cookie)?.split('; '),
    );
    const value = pairs?.find((pair) => pair.startsWith(`${cookie}=`))?.slice(`${cookie}=`.length);
    return value ? (tryOrUndefined(() => decodeURIComponent(value)) ?? value) : undefined;
  }

  get needsFetch(): boolean {
    return !!this.#options?.url && (this.#isStale || !!this.#fetching || !this.current);
  }

  mayBeRefusedWith(status: number): boolean {
    return (this.#options?.retryOn ?? [403, 419]).includes(status);
  }

  markStale(): void {
    this.#isStale = true;
    this.#fetching = undefined;
  }

  /** Never rejects: without a token, the server has the last word. */
  async fresh(): Promise<string | undefined> {
    if (this.needsFetch) await (this.#fetching ??= this.#fetch(this.#options?.url));
    return this.current;
  }

  /** A token other than the refused one, if there is one to be had. Parallel callers share a call. */
  async otherThan(refused?: string): Promise<string | undefined> {
    if (this.current === refused && !this.#fetching) this.markStale();
    // With no route for it, "who am I" is what sets the cookie.
    if (this.#options && !this.#options.url && !this.current) {
      await (this.#fetching ??= this.#fetch(this.#contract.profile?.({ accessToken: '' }).url));
    }
    const token = await this.fresh();
    return token === refused ? undefined : token;
  }

  headersFor(token?: string): Record<string, string> {
    const options = this.#options;
    if (ngDevMode && options && !token && !this.#hasWarned) {
      this.#hasWarned = true;
      console.warn(explainMissingToken(options));
    }
    return options && token && fitsHeader(token) ? { [options.header]: token } : {};
  }

  async #fetch(url = ''): Promise<void> {
    const { read } = this.#options ?? {};
    this.#isStale = false;
    const calling = this.#api.call('api', { method: 'GET', url }, undefined, {
      transport: (request, next) => this.#open.watch(this.#source?.carry(next) ?? next)(request),
    });
    // Many routes set the cookie whatever their status.
    const reply = await calling.catch((error: AuthError) => error.reply);
    this.#fetching = undefined;
    if (!reply?.status || reply.status >= 500) this.#isStale = true;
    else if (read) this.#fromReply = tryOrUndefined(() => read(reply));
  }
}
