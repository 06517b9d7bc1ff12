import type { HttpHandlerFn, HttpRequest, HttpResponseBase } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { catchError, concatMap, defer, from } from 'rxjs';
import {
  AuthError,
  CookieTurns,
  CurrentUser,
  type Events,
  Renewer,
  SessionState,
  type StoredSession,
  asSessionError,
  shownIn,
  ticket,
  toHttpError,
} from '../../core';
import { isAmbiguousRefusal } from './cookie-contract';
import { CookieTransport, type Round, unauthorized } from './cookie-transport';
import { Csrf } from './csrf';
import { ForbiddenPaths } from './forbidden-paths';
import { LoginNotice } from './login-notice';
import { ABORTED, LOGGED_OUT, OpenRequests, isRead } from './open-requests';
import { RenderedPage } from './rendered-page';
import { SessionCheck } from './session-check';

/** One request of the app's. */
interface Sending {
  request: HttpRequest<unknown>;
  next: HttpHandlerFn;
  /** Whether a user made it, and not a guest. */
  hasOwner: boolean;
  isReplaced(): boolean;
}

/** Sends the app's requests only as the user who made them, and finds out what an ambiguous refusal means. */
@Injectable()
export class CookieRequests {
  readonly #turns = inject(CookieTurns);
  readonly #csrf = inject(Csrf);
  readonly #wire = inject(CookieTransport);
  readonly #open = inject(OpenRequests);
  readonly #notice = inject(LoginNotice);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #check = inject(SessionCheck);
  readonly #user = inject(CurrentUser);
  readonly #rendered = inject(RenderedPage);
  readonly #forbidden = new ForbiddenPaths();

  send(request: HttpRequest<unknown>, next: HttpHandlerFn): Events {
    const hasOwner = !!shownIn(this.#state.now);
    const sending = { request, next, hasOwner, isReplaced: this.#user.watchForAnother() };
    return defer(() =>
      this.#wire.needsToken(request) && this.#csrf.needsFetch
        ? from(this.#csrf.fresh()).pipe(concatMap(() => this.#sendAsOwner(sending, 'first')))
        : this.#sendAsOwner(sending, 'first'),
    );
  }

  #sendAsOwner(sending: Sending, round: Round): Events {
    const confirming = !isRead(sending.request) && this.#rendered.confirming;
    if (confirming)
      return from(confirming).pipe(concatMap(() => this.#sendAsOwner(sending, round)));
    return sending.hasOwner && this.#mayHaveChangedHands()
      ? from(this.#learnOwner(sending.request)).pipe(concatMap(() => this.#sendNow(sending, round)))
      : this.#sendNow(sending, round);
  }

  #sendNow(sending: Sending, round: Round): Events {
    const { request, next, hasOwner, isReplaced } = sending;
    const session = hasOwner ? shownIn(this.#state.now) : undefined;
    if ((hasOwner && !session) || isReplaced()) throw unauthorized(request);
    const token = this.#csrf.current;
    const sentAt = ticket();
    const react = async (answer: HttpResponseBase): Promise<Events | undefined> => {
      const isAmbiguous =
        isAmbiguousRefusal(answer.status) || (await this.#wire.isSentAway(request, answer));
      if (!isAmbiguous) return undefined;
      if (session && round === 'first') await this.#checkSession(session, request, answer, sentAt);
      if (session && !this.#state.latest(session))
        throw asSessionError(unauthorized(request, answer));
      const newer = round === 'first' && (await this.#wire.newerToken(request, answer, token));
      return newer ? this.#sendAsOwner(sending, 'last') : undefined;
    };
    return this.#wire.withAnswer(request, this.#open.watch(next), token, react).pipe(
      catchError((error: unknown) => {
        if (error === LOGGED_OUT) throw unauthorized(request);
        if (error !== ABORTED) throw error;
        // A read can go again, if its user is still there. A write may have been carried out.
        return isRead(request)
          ? this.#sendAsOwner(sending, round)
          : from(this.#failAborted(sending));
      }),
    );
  }

  /** An outage decides nothing, so the caller then gets the reply as it is. */
  async #checkSession(
    session: StoredSession,
    request: HttpRequest<unknown>,
    { status }: HttpResponseBase,
    sentAt: number,
  ): Promise<void> {
    const mayLoop = status === 403 && isRead(request);
    if (mayLoop && this.#forbidden.isKnown(request)) return;
    // The server has just answered, so an earlier outage is no reason to wait.
    this.#renewer.skipBackoff();
    const isConfirmed = await this.#check.confirms(session, sentAt);
    if (mayLoop && isConfirmed) this.#forbidden.note(request);
  }

  /** If its user may come back, the status is not 401: a locked page would send the write again. */
  async #failAborted({ request, isReplaced }: Sending): Promise<never> {
    await this.#learnOwner(request);
    if (isReplaced() || this.#state.now.endReason === 'logout') throw unauthorized(request);
    const detail = ngDevMode && 'Aborted: its reply could have replaced the new cookie.';
    throw toHttpError(new AuthError('unavailable', detail), request);
  }

  /** A login is under way, in any tab, or this tab has yet to learn what came of one. */
  #mayHaveChangedHands(): boolean {
    const { phase, session } = this.#state.now;
    if (!session) return false;
    return (
      this.#notice.mayBeBehind ||
      phase === 'restoring' ||
      !!session.isOwnerInDoubt ||
      this.#turns.isUnderWay('login', 'find')
    );
  }

  async #learnOwner(request: HttpRequest<unknown>): Promise<void> {
    await this.#turns.inTurn('refresh', () => this.#state.sync());
    this.#notice.noteCaughtUp();
    await this.#state.until(() => this.#state.now.phase !== 'restoring');
    const { session } = this.#state;
    if (!session?.isOwnerInDoubt) return;
    await this.#renewer.renew(session).catch((error: AuthError) => {
      throw toHttpError(error, request);
    });
  }
}
