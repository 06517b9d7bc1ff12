import { Injectable, inject } from '@angular/core';
import { firstValueFrom, of } from 'rxjs';
import {
  type Arrival,
  AuthApi,
  AuthError,
  type AuthRequest,
  type ReplyArrival,
  Restore,
  SessionCalls,
  SessionState,
  type UpdateCalls,
} from '../../core';
import { NO_TOKENS, isAmbiguousRefusal } from './cookie-contract';
import { Gate } from './gate';
import { OwnerDoubt } from './owner-doubt';
import { SessionCheck } from './session-check';

const WRITE = { isWrite: true };

/** An `updateWith` passes the gate as any write does. It may change the cookie's user, so "who am I" follows. */
@Injectable()
export class CookieUpdate implements UpdateCalls {
  readonly #api = inject(AuthApi);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #restore = inject(Restore);
  readonly #gate = inject(Gate);
  readonly #doubt = inject(OwnerDoubt);
  readonly #check = inject(SessionCheck);

  async beforeUpdate(): Promise<void> {
    // A call that is made during the start-up is for whomever that finds, and is no guest's.
    const { now } = this.#state;
    if (now.phase === 'restoring' && now.atStartUp) await this.#restore.whenDone();
    const fail = (error: AuthError): never => {
      throw error;
    };
    await firstValueFrom(this.#gate.pass(this.#gate.applicant(WRITE), () => of(null), fail));
  }

  async update(request: AuthRequest): Promise<ReplyArrival> {
    // It may have waited for the lease since, and no errand can be run while it holds that.
    if (this.#gate.passageOf(this.#gate.applicant(WRITE), 'read-record') !== 'send') {
      throw new AuthError('unavailable', ngDevMode && 'Not sent: "who am I" has yet to answer.');
    }
    return this.#calls.update(request, NO_TOKENS).catch((error: AuthError) => {
      const { session } = this.#state;
      // The core itself checks the session after a plain 401.
      const isUnchecked =
        isAmbiguousRefusal(error.reply?.status ?? 0) && !this.#api.refusalIn(error, 'api');
      if (session && isUnchecked) void this.#check.confirms(session);
      throw error;
    });
  }

  withProfile<T extends Arrival>(arrival: T): Promise<T> {
    return this.#calls.withProfile(arrival, NO_TOKENS).catch(async (error: unknown) => {
      await this.#doubt.raise();
      this.#check.verifyInBackground();
      throw error;
    });
  }
}
