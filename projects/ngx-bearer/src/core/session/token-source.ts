import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import type { StoredSession } from '../record/stored-session';
import { RefreshLease } from '../renewal/refresh-lease';
import { Renewer } from '../renewal/renewer';
import { ReplyRenewal } from '../renewal/reply-renewal';
import { Scheduler } from '../renewal/scheduler';
import { CurrentUser } from './current-user';
import { Restore } from './restore';
import { SessionState } from './session-state';
import { shownIn } from './tab-state';

/** The session, as requests and navigations need it. */
export class TokenSource {
  readonly #isOnDemand = inject(SETTINGS).renewal === 'on-demand';
  readonly #restore = inject(Restore);
  readonly #state = inject(SessionState);
  readonly #user = inject(CurrentUser);
  readonly #lease = inject(RefreshLease);
  readonly #renewer = inject(Renewer);
  readonly #replyRenewal = inject(ReplyRenewal);
  readonly #scheduler = inject(Scheduler);

  /** The session, if its token can be sent now. Starts a renewal that is due, without waiting. */
  sendableNow(now = Date.now()): StoredSession | undefined {
    const session = shownIn(this.#state.now);
    if (!session || !this.#state.isSendable(session, now)) return undefined;
    this.#scheduler.actIfDue(now);
    return session;
  }

  /** An outage at start-up has kept a bare session from its token, and no timer will try again. */
  renewsAtNextUse(): boolean {
    const { phase, session } = this.#state.now;
    return this.#isOnDemand && phase === 'signed-out' && !!session;
  }

  /** The signed-in session with a token that can be sent, after any wait that this takes. */
  async whenSendable(): Promise<StoredSession | undefined> {
    const isReplaced = this.#user.watchForAnother();
    if (this.#state.now.phase === 'restoring') {
      const restored = await this.#restore.restoredSession();
      if (!restored) return undefined;
      // The restore has just tried to renew it, and its callers have waited long enough.
      const failure = this.#failureOf(restored);
      if (failure && !this.#state.isSendable(restored)) throw failure;
    } else if (this.#state.session && this.renewsAtNextUse()) {
      await this.#renewer.renew(this.#state.session).catch(() => undefined);
    }
    const session = shownIn(this.#state.now);
    if (isReplaced()) return undefined;
    return session && (this.sendableNow() ?? this.#renewer.renewIfExpired(session));
  }

  /**
   * Resolves when it is known who is signed in: after the restore, and after one attempt to renew
   * a token that expired during sleep. It does not wait for the retries of an outage.
   */
  async whenUserKnown(): Promise<void> {
    const { phase, session } = this.#state.now;
    const failure = phase !== 'restoring' && session && this.#renewer.situationOf(session).failure;
    const isDue = failure && this.renewsAtNextUse() && Date.now() >= failure.retryAt;
    const renewing = this.whenSendable().catch(() => undefined);
    await (failure && !isDue ? this.#state.sync() : renewing);
  }

  /** The server has refused this token. Resolves with a newer one of the same sign-in, if any. */
  replaceRefused(refused: StoredSession, reply?: Reply): Promise<StoredSession | undefined> {
    return this.#renewer.renewRefused(refused, reply).catch((error: AuthError) => {
      if (error.code !== 'rejected') throw error;
      return undefined;
    });
  }

  /** Like `replaceRefused`, but it starts no refresh: it takes only what another caller has got. */
  async newerThan(refused: StoredSession): Promise<StoredSession | undefined> {
    await this.#lease.whenFree(refused).catch(() => undefined);
    const latest = this.#state.latest(refused);
    return latest?.revision === refused.revision ? undefined : latest;
  }

  /** This reply came, and may hold a new token for the session whose token the request carried. */
  noteReply(reply: Reply, sent?: StoredSession): void {
    this.#replyRenewal.adoptFrom(reply, sent).catch((error: unknown) => {
      if (ngDevMode) console.warn(`ngx-bearer: a renewed token was not adopted. ${error}`);
    });
  }

  /** Whether the last attempt to renew these tokens met no network. */
  isCutOff(session: StoredSession): boolean {
    const { status, body } = this.#failureOf(session)?.reply ?? {};
    // Angular's service worker turns a network error into a 504 with no body.
    return status === 0 || (status === 504 && body === null);
  }

  #failureOf(session: StoredSession): AuthError | undefined {
    return this.#renewer.situationOf(session).failure?.error;
  }
}
