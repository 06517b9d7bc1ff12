import { Injectable, inject } from '@angular/core';
import type { AuthRequest, Reply, Tokens } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { newId } from '../platform/new-id';
import { Page } from '../platform/page';
import { ticket } from '../platform/ticket';
import { AuthApi, methodOf } from './auth-api';

/**
 * Reads what no cache may answer for. The fetch backend is told so. XHR can't be, and a parameter on
 * every call would surprise an app's mocks, so that is added once a reply shows the need.
 */
@Injectable()
export class FreshReader {
  readonly #page = inject(Page);
  readonly #api = inject(AuthApi);
  #meetsCache = false;

  /** @returns The reply, and the ticket of the call that got it. */
  async read(request: AuthRequest, tokens?: Tokens): Promise<{ reply: Reply; askedAt: number }> {
    const isGet = methodOf('profile', request) === 'GET';
    const avoidsCache = isGet && (this.#meetsCache || this.#page.hasCachingWorker);
    const askedAt = ticket();
    const calling = this.#api.call('profile', avoidsCache ? pastCaches(request) : request, tokens);
    const reply = await calling.catch((error: AuthError) => error.reply);
    if (!isGet || avoidsCache || this.#api.isOverFetch || !reply || !mayBeCached(reply)) {
      return { reply: await calling, askedAt };
    }
    this.#meetsCache = true;
    return this.read(request, tokens);
  }
}

/** Whether a cache may have given this reply, or may give it to the next user. */
function mayBeCached({ headers }: Reply): boolean {
  const control = headers.get('Cache-Control') ?? '';
  if (/no-store/i.test(control)) return false;
  // Even with no-cache, a date lets the server confirm the copy of another user.
  const expiresAt = Date.parse(headers.get('Expires') ?? '');
  return /max-age=0*[1-9]/i.test(control) || headers.has('Last-Modified') || expiresAt > Date.now();
}

/** A URL that no cache has seen. The parameter's name also takes it past Angular's service worker. */
function pastCaches(request: AuthRequest): AuthRequest {
  return { ...request, params: { ...request.params, 'ngsw-bypass': newId() } };
}
