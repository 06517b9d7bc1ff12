import { Injectable, inject } from '@angular/core';
import { type Observable, catchError, concatMap, defer, from } from 'rxjs';
import {
  AuthError,
  CookieTurns,
  CurrentUser,
  Page,
  PendingLogout,
  Renewer,
  SETTINGS,
  SessionState,
  SignIn,
  Timers,
  injectLogoutDelivery,
  shownIn,
} from '../../core';
import { LoginNotice } from './login-notice';
import { OwnerDoubt } from './owner-doubt';
import { type Errand, type Facts, type Passage, passageFor } from './passage';
import { ASKED_BY_SERVER } from './rendered-page';

/** A request, as the gate sees it. */
export interface Applicant extends Pick<Facts, 'madeBy' | 'isWrite'> {
  /** Whether another user has taken the place of the one who made it. */
  isReplaced(): boolean;
}

/** Gathers the facts for `passageFor`, and runs the errands that it asks for. */
@Injectable()
export class Gate {
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #user = inject(CurrentUser);
  readonly #turns = inject(CookieTurns);
  readonly #notice = inject(LoginNotice);
  readonly #doubt = inject(OwnerDoubt);
  readonly #pendingLogout = inject(PendingLogout);
  readonly #deliverLogout = injectLogoutDelivery();
  readonly #renewer = inject(Renewer);
  readonly #signIn = inject(SignIn);
  /** The errands under way. All requests that need one share it. */
  readonly #errands = new Map<Errand, Promise<unknown>>();

  /** For a request that is made now. */
  applicant({ isWrite }: Pick<Facts, 'isWrite'>): Applicant {
    const madeBy = shownIn(this.#state.now) ? 'user' : 'guest';
    return { madeBy, isWrite, isReplaced: this.#user.watchForAnother() };
  }

  /**
   * Calls `send` in the very step in which the request may go out.
   *
   * @param fail - Gets `no-session` if the cookie is not its maker's, and `unavailable` if that can't be learnt in time.
   */
  pass<T>(
    applicant: Applicant,
    send: () => Observable<T>,
    fail: (error: AuthError) => never,
  ): Observable<T> {
    const startedAt = Date.now();
    const ask = (after?: Errand): Observable<T> => {
      const passage = this.passageOf(applicant, after);
      if (passage === 'send') return send();
      if (passage === 'fail') return fail(new AuthError('no-session'));
      return from(this.#run(passage, startedAt)).pipe(
        catchError(fail),
        concatMap(() => this.#page.inContext(() => ask(passage))),
      );
    };
    return defer(ask);
  }

  /** @param after - The errand that has just been run for it, if any. */
  passageOf(applicant: Applicant, after?: Errand): Passage {
    const { document } = this.#page;
    const { phase, session } = this.#state.now;
    // A hidden page may have been suspended unawares, and during any wait the record may change.
    const isCurrent = after ? after === 'read-record' : !document?.hidden;
    return passageFor({
      ...applicant,
      cookie: this.#cookieFor(applicant),
      isLoginUnderWay: this.#turns.isUnderWay('login'),
      mayBeBehind: !isCurrent || this.#notice.mayBeBehind,
      // A server that could not learn the visitor stays in that phase, and sends no cookie.
      isRestoring: phase === 'restoring' && !!document,
      isLogoutPending: !session && this.#pendingLogout.isPending,
      isOwnerInDoubt: this.#doubt.isRaised,
      isUnconfirmed: !!session && (session.askedAt ?? ASKED_BY_SERVER) === ASKED_BY_SERVER,
    });
  }

  #cookieFor({ madeBy, isReplaced }: Applicant): Facts['cookie'] {
    if (!shownIn(this.#state.now)) return 'nobodys';
    return madeBy === 'user' && !isReplaced() ? 'makers' : 'anothers';
  }

  async #run(errand: Errand, startedAt: number): Promise<unknown> {
    // A read has a time limit of its own, and a page that was frozen meanwhile is not late.
    const isTimed = errand !== 'read-record';
    if (isTimed && !this.#turns.hasPatience(startedAt)) {
      throw new AuthError(
        'unavailable',
        ngDevMode && 'Not sent: the cookie may belong to another user.',
      );
    }
    const running =
      this.#errands.get(errand) ?? this.#start(errand).finally(() => this.#errands.delete(errand));
    this.#errands.set(errand, running);
    const msLeft = startedAt + this.#timeoutMs - Date.now();
    return isTimed ? this.#timers.within(msLeft, running) : running;
  }

  #start(errand: Errand): Promise<unknown> {
    switch (errand) {
      case 'wait-for-login':
        return this.#turns.nextEnd();
      case 'read-record':
        return this.#notice.catchUp();
      case 'wait-for-restore':
        return this.#state.nextChange();
      case 'log-out':
        return this.#deliverLogout();
      case 'ask-who':
        return this.#askWho();
    }
  }

  async #askWho(): Promise<void> {
    const { session } = this.#state;
    try {
      await (session ? this.#renewer.renew(session) : this.#signIn.findSession());
    } catch (error) {
      // "Nobody" is an answer too.
      const { code } = error as AuthError;
      const isNobody = code === 'rejected' || code === 'no-session';
      if (!isNobody) throw error;
      if (!this.#state.session && this.#doubt.isRaised) throw new AuthError('unavailable');
    }
  }
}
