import { Injectable, inject, signal, untracked } from '@angular/core';
import { Subject } from 'rxjs';
import { SETTINGS } from '../config/settings';
import { Page } from '../platform/page';
import { type Change, SharedRecord } from '../storage/shared-record';
import type { StoredSession } from '../storage/stored-session';
import type { AuthEvent, SignOutReason } from './auth-event';
import { type IdleLimit, WATCH_IDLE } from './idle-limit';
import { isExpired } from './session-tokens';

export type { StoredSession };

/** The one owner of the session in a tab. It follows the shared record and tells the app. */
@Injectable()
export class SessionState {
  /** The record as this tab last saw it. */
  current: StoredSession | null = null;
  /** The sign-in that is kept from the app until it has a good token and a profile. */
  withheld?: string;
  /** What the app sees: `undefined` while restoring. */
  readonly shown = signal<StoredSession | null | undefined>(undefined);
  readonly events$ = new Subject<AuthEvent>();
  /** Emits after any change of `current` or `shown`. */
  readonly changes$ = new Subject<void>();

  readonly #contract = inject(SETTINGS).contract;
  readonly #page = inject(Page);
  readonly #record: SharedRecord<SignOutReason> = inject(SharedRecord);
  /** Counts this tab's logins and logouts. An update begun before the latest one is stale. */
  #epoch = 0;
  #started = false;
  /** Why another tab last ended a session. */
  #heardReason: SignOutReason = 'logout';
  #nextChange?: Promise<void>;
  #announceChange?: () => void;

  readonly idleLimit: IdleLimit =
    inject(WATCH_IDLE, { optional: true })?.(this) ?? (() => Infinity);

  constructor() {
    this.#record.onChange = (reason) => {
      this.#heardReason = reason ?? this.#heardReason;
      void this.sync();
    };
  }

  /** Changes a sign-in in the record, if the record still holds it, and takes on the result. */
  update(
    { id }: StoredSession,
    change: (stored: StoredSession) => StoredSession | null,
    reason?: SignOutReason,
  ): Promise<void> {
    return this.#commit((stored) => (stored?.id === id ? change(stored) : stored), reason);
  }

  /** Takes on what other tabs have stored. */
  sync(): Promise<void> {
    return this.#commit((stored) => stored);
  }

  /** Login and logout: in effect at once, without the lock. Resolves with what was stored before. */
  async replace(next: StoredSession | null, reason?: SignOutReason): Promise<StoredSession | null> {
    let previous = this.current;
    if (previous && !next) this.#record.mark(previous.id, 'ended');
    if (next && !next.remember) this.#record.mark(next.id, 'live');
    this.#epoch++;
    const saved = this.#record.update(
      (stored) => {
        previous = stored ?? previous;
        return next;
      },
      reason,
      true,
    );
    this.#adopt(next, reason);
    await saved;
    return previous;
  }

  /** Ends the restoring of a sign-in, however far it got. */
  reveal({ id }: StoredSession): void {
    if (this.withheld !== id) return;
    this.withheld = undefined;
    this.#show();
  }

  emit(event: AuthEvent): void {
    this.#page.zone.run(() => this.events$.next(event));
  }

  /** One promise serves all waiters, however many. */
  nextChange(): Promise<void> {
    return (this.#nextChange ??= new Promise((resolve) => (this.#announceChange = resolve)));
  }

  lacksProfile(session: StoredSession): boolean {
    return !!this.#contract.profile && !session.profile;
  }

  /** Whether the token may be sent as it is. */
  isGood(session: StoredSession): boolean {
    return !isExpired(session) && Date.now() < this.idleLimit(session);
  }

  async #commit(change: Change, reason?: SignOutReason): Promise<void> {
    const epoch = this.#epoch;
    const session = await this.#record.update(change, reason);
    if (epoch === this.#epoch) this.#adopt(session, reason);
  }

  #adopt(next: StoredSession | null, reason = this.#heardReason): void {
    const previous = this.current;
    if (next === previous && (next || untracked(this.shown) === null)) return;
    this.current = next;
    if (next?.id !== previous?.id) {
      this.withheld = next && (!this.isGood(next) || this.lacksProfile(next)) ? next.id : undefined;
    }
    this.#show(previous && !next ? reason : undefined);
  }

  #show(endedBy?: SignOutReason): void {
    const before = untracked(this.shown);
    const session = this.withheld
      ? undefined
      : this.current?.tokens.accessToken
        ? this.current
        : null;
    // A session restored at start-up is no news.
    const started = this.#started || this.#epoch > 0;
    this.#started = started || session !== undefined;

    untracked(() => {
      this.shown.set(session);
      this.#announceChange?.();
      this.#nextChange = undefined;
      this.changes$.next();
      if (endedBy) this.emit({ type: 'signed-out', reason: endedBy });
      else if (session && started && session.revision !== before?.revision) {
        this.emit({ type: session.id === before?.id ? 'refreshed' : 'signed-in' });
      }
    });
  }
}
