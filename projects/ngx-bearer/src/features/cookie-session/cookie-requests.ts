import type { HttpHandlerFn, HttpRequest } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { catchError, concatMap, defer, from, map } from 'rxjs';
import {
  AuthError,
  CurrentUser,
  type Events,
  Page,
  Renewer,
  SessionState,
  shownIn,
  toHttpError,
} from '../../core';
import { isDoubtfulRefusal } from './cookie-contract';
import { CookieSessionKind } from './cookie-session-kind';
import { CookieTransport, type Round, isRedirected, unauthorized } from './cookie-transport';
import { Csrf } from './csrf';
import { ABORTED, OpenRequests, isRead } from './open-requests';

/** Sends the app's requests only as the user who made them, and finds out what a doubtful refusal means. */
@Injectable()
export class CookieRequests {
  readonly #page = inject(Page);
  readonly #kind = inject(CookieSessionKind);
  readonly #csrf = inject(Csrf);
  readonly #wire = inject(CookieTransport);
  readonly #open = inject(OpenRequests);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #user = inject(CurrentUser);
  /** A page that was frozen or hidden may have messages of other tabs still to read. */
  #mayHaveSlept = false;

  constructor() {
    this.#page.listen(
      ['freeze', 'pagehide', 'visibilitychange'],
      () => (this.#mayHaveSlept = true),
    );
  }

  send(request: HttpRequest<unknown>, next: HttpHandlerFn): Events {
    const hasOwner = !!shownIn(this.#state.now);
    const isReplaced = this.#user.watchForAnother();

    const sendNow = (round: Round): Events => {
      const session = hasOwner ? shownIn(this.#state.now) : undefined;
      if ((hasOwner && !session) || isReplaced()) throw unauthorized(request);
      const token = this.#csrf.current;
      const sending$ = this.#wire.withAnswer(
        request,
        this.#open.watch(next),
        token,
        async (answer) => {
          if (!isDoubtfulRefusal(answer.status) && !isRedirected(request, answer)) return undefined;
          // An outage decides nothing, so the caller then gets the reply as it is.
          if (session && round === 'first')
            await this.#renewer.renew(session).catch(() => undefined);
          if (session && !this.#state.latest(session)) throw unauthorized(request, answer);
          const newer = round === 'first' && (await this.#wire.newerToken(request, answer, token));
          return newer ? send('last') : undefined;
        },
      );
      return sending$.pipe(
        catchError((error: unknown) => {
          if (error !== ABORTED) throw error;
          // A read can go again, if its user is still there. A write may have been carried out.
          if (isRead(request)) return send(round);
          const detail = ngDevMode && 'Aborted: its reply could have replaced the new cookie.';
          const fail = (): never => {
            // Not a 401: a locked page would send the write again.
            const isOver = isReplaced() || this.#state.now.endReason === 'logout';
            throw isOver
              ? unauthorized(request)
              : toHttpError(new AuthError('unavailable', detail), request);
          };
          return from(this.#learnOwner(request)).pipe(map(fail));
        }),
      );
    };
    const send = (round: Round): Events =>
      hasOwner && this.#mayHaveChangedHands()
        ? from(this.#learnOwner(request)).pipe(concatMap(() => sendNow(round)))
        : sendNow(round);

    return defer(() =>
      this.#wire.needsToken(request) && this.#csrf.needsFetch
        ? from(this.#csrf.fresh()).pipe(concatMap(() => send('first')))
        : send('first'),
    );
  }

  /** A login is under way, in any tab, or this tab has yet to learn what came of one. */
  #mayHaveChangedHands(): boolean {
    const { phase, session } = this.#state.now;
    if (!session) return false;
    const mayHaveSlept = this.#mayHaveSlept || !!this.#page.document?.hidden;
    return (
      mayHaveSlept ||
      phase === 'restoring' ||
      !!session.isOwnerInDoubt ||
      this.#kind.mustWait('refresh')
    );
  }

  async #learnOwner(request: HttpRequest<unknown>): Promise<void> {
    await this.#kind.inTurn('refresh', () => this.#state.sync());
    this.#mayHaveSlept = false;
    await this.#state.until(() => this.#state.now.phase !== 'restoring');
    const { session } = this.#state;
    if (!session?.isOwnerInDoubt) return;
    await this.#renewer.renew(session).catch((error: AuthError) => {
      throw toHttpError(error, request);
    });
  }
}
