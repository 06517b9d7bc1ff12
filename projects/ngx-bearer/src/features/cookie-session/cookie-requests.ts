import type { HttpHandlerFn, HttpRequest } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { concatMap, defer, from } from 'rxjs';
import {
  type AuthError,
  CurrentUser,
  type Events,
  Renewer,
  SessionState,
  type StoredSession,
  shownIn,
  toHttpError,
} from '../../core';
import { isDoubtfulRefusal } from './cookie-contract';
import { CookieSessionKind } from './cookie-session-kind';
import { CookieTransport, type Round, isRedirected, unauthorized } from './cookie-transport';
import { Csrf } from './csrf';

/** Sends the app's requests only as the user who made them, and finds out what a doubtful refusal means. */
@Injectable()
export class CookieRequests {
  readonly #kind = inject(CookieSessionKind);
  readonly #csrf = inject(Csrf);
  readonly #wire = inject(CookieTransport);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #user = inject(CurrentUser);

  send(request: HttpRequest<unknown>, next: HttpHandlerFn): Events {
    const session = shownIn(this.#state.now);
    const isReplaced = this.#user.watchForAnother();
    const isOver = (): boolean => !!session && !this.#state.latest(session);

    const sendNow = (round: Round): Events => {
      if (isOver() || isReplaced()) throw unauthorized(request);
      const token = this.#csrf.current;
      return this.#wire.withAnswer(request, next, token, async (answer) => {
        if (!isDoubtfulRefusal(answer.status) && !isRedirected(request, answer)) return undefined;
        // An outage decides nothing, so the caller then gets the reply as it is.
        if (session && round === 'first') await this.#renewer.renew(session).catch(() => undefined);
        if (isOver()) throw unauthorized(request, answer);
        const newer = round === 'first' && (await this.#wire.newerToken(request, answer, token));
        return newer ? send('last') : undefined;
      });
    };
    const send = (round: Round): Events =>
      session && this.#mayHaveChangedHands(session)
        ? from(this.#learnOwner(session, request)).pipe(concatMap(() => sendNow(round)))
        : sendNow(round);

    return defer(() =>
      this.#wire.needsToken(request) && this.#csrf.needsFetch
        ? from(this.#csrf.fresh()).pipe(concatMap(() => send('first')))
        : send('first'),
    );
  }

  /** A login is under way, in any tab, or "who am I" has yet to answer after one. */
  #mayHaveChangedHands(session: StoredSession): boolean {
    const latest = this.#state.latest(session);
    return !!latest && (this.#kind.mustWait('refresh') || !!latest.isOwnerInDoubt);
  }

  async #learnOwner(session: StoredSession, request: HttpRequest<unknown>): Promise<void> {
    await this.#kind.inTurn('refresh', () => this.#state.sync());
    const latest = this.#state.latest(session);
    if (!latest?.isOwnerInDoubt) return;
    await this.#renewer.renew(latest).catch((error: AuthError) => {
      throw toHttpError(error, request);
    });
  }
}
