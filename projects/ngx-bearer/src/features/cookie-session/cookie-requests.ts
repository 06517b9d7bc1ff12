import type {
  HttpErrorResponse,
  HttpHandlerFn,
  HttpRequest,
  HttpResponseBase,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { catchError, concatMap, from } from 'rxjs';
import {
  AuthError,
  type Events,
  type Reply,
  type RequestTransport,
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
import { type Applicant, Gate } from './gate';
import { ABORTED, LOGGED_OUT, OpenRequests, isRead } from './open-requests';
import { SessionCheck } from './session-check';

/** One request of the app's. */
interface Sending {
  request: HttpRequest<unknown>;
  next: HttpHandlerFn;
  applicant: Applicant;
}

/** Takes one of the app's requests through the gate, and finds out what an ambiguous refusal means. */
@Injectable()
export class CookieRequests implements RequestTransport {
  readonly #gate = inject(Gate);
  readonly #csrf = inject(Csrf);
  readonly #wire = inject(CookieTransport);
  readonly #open = inject(OpenRequests);
  readonly #state = inject(SessionState);
  readonly #check = inject(SessionCheck);
  readonly #forbidden = new ForbiddenPaths();

  send(request: HttpRequest<unknown>, next: HttpHandlerFn): Events {
    const applicant = this.#gate.applicant({ isWrite: !isRead(request) });
    return this.#sendWithCsrf({ request, next, applicant }, 'first');
  }

  recover(refusal: HttpErrorResponse, { status }: Reply, session: StoredSession): Events {
    // Only a refusal in disguise, such as one inside a 200, has come this far unchecked.
    if (isAmbiguousRefusal(status)) throw refusal;
    return from(this.#check.confirms(session)).pipe(
      concatMap(() => {
        throw this.#state.latest(session) ? refusal : asSessionError(refusal);
      }),
    );
  }

  /** The token is got behind the gate, since a login or a logout that comes first would void it. */
  #sendWithCsrf(sending: Sending, round: Round): Events {
    const send = (): Events => this.#sendNow(sending, round);
    return this.#pass(sending, () =>
      this.#wire.needsToken(sending.request) && this.#csrf.needsFetch
        ? from(this.#csrf.fresh()).pipe(concatMap(() => this.#pass(sending, send)))
        : send(),
    );
  }

  #pass({ request, applicant }: Sending, send: () => Events): Events {
    return this.#gate.pass(applicant, send, (error) => {
      throw toHttpError(error, request);
    });
  }

  #sendNow(sending: Sending, round: Round): Events {
    const { request, next } = sending;
    const session = shownIn(this.#state.now);
    const token = this.#csrf.current;
    const sentAt = ticket();
    const react = async (answer: HttpResponseBase): Promise<Events | undefined> => {
      const isAmbiguous =
        isAmbiguousRefusal(answer.status) || (await this.#wire.isSentAway(request, answer));
      if (!isAmbiguous) return undefined;
      if (session && round === 'first') await this.#checkSession(session, request, answer, sentAt);
      if (session && !this.#state.latest(session)) {
        // The gate lets it go again if the new sign-in is the same user's.
        if (this.#state.session && round === 'first') return this.#sendWithCsrf(sending, 'last');
        throw asSessionError(unauthorized(request, answer));
      }
      const newer = round === 'first' && (await this.#wire.newerToken(request, answer, token));
      return newer ? this.#pass(sending, () => this.#sendNow(sending, 'last')) : undefined;
    };
    return this.#wire.withAnswer(request, this.#open.watch(next), token, react).pipe(
      catchError((error: unknown) => {
        if (error === LOGGED_OUT) throw unauthorized(request);
        if (error !== ABORTED) throw error;
        // A read can go again, if its user is still there. A write may have been carried out.
        return isRead(request) ? this.#sendWithCsrf(sending, round) : this.#failAborted(sending);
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
    const isConfirmed = await this.#check.confirms(session, sentAt);
    if (mayLoop && isConfirmed) this.#forbidden.note(request);
  }

  /** If its user may come back, the status is not 401: a locked page would send the write again. */
  #failAborted({ request, applicant }: Sending): Events {
    const fail = (): never => {
      const hasLeft = applicant.isReplaced() || this.#state.now.endReason === 'logout';
      if (hasLeft) throw unauthorized(request);
      const detail = ngDevMode && 'Aborted: its reply could have replaced the new cookie.';
      throw toHttpError(new AuthError('unavailable', detail), request);
    };
    // The gate is asked only to learn who has signed in.
    return this.#gate.pass(applicant, fail, fail);
  }
}
