import { type Signal, inject, signal, untracked } from '@angular/core';
import { type Observable, Subject } from 'rxjs';
import { SETTINGS } from '../config/settings';
import { ADJUST_STATE, DEADLINE, type SessionView, type ViewState, injectAll } from '../hooks';
import { ticket } from '../platform/ids';
import { Page } from '../platform/page';
import { Wakeup } from '../platform/timers';
import { expiryOf } from '../record/expiry';
import type { Action, SignInAction } from '../record/reduce';
import type { SignOutReason, StoredSession } from '../record/stored-session';
import { SharedRecord, type Update } from '../storage/shared-record';
import { warnIfRenamed } from './identity-warnings';
import { NO_USER_YET, userOf } from './shown-user';
import {
  type AuthEvent,
  type Ender,
  type TabState,
  endReasonAfter,
  eventsBetween,
  restored,
  shownIn,
  stateWith,
} from './tab-state';

/** The one owner of a tab's state. It follows the shared record, and tells the app. */
export class SessionState implements SessionView {
  #now: ViewState = { phase: 'restoring', atStartUp: true, user: NO_USER_YET };
  readonly #state = signal(this.#now);
  readonly #changes$ = new Subject<ViewState>();
  readonly #events$ = new Subject<AuthEvent>();
  readonly state: Signal<ViewState> = this.#state;
  /** Emits each new state, before the events that it causes. */
  readonly changes$: Observable<ViewState> = this.#changes$;
  readonly events$ = this.#events$.asObservable();
  /** Emits work that the page should live to finish, such as a logout, or a refresh and its save. */
  readonly work$ = new Subject<Promise<unknown>>();
  /** The same for each sign-in that the app has asked for. */
  readonly signIns$ = new Subject<Promise<unknown>>();

  readonly #contract = inject(SETTINGS).contract;
  readonly #page = inject(Page);
  readonly #record = inject(SharedRecord);
  readonly #adjusters = injectAll(ADJUST_STATE);
  readonly #deadline = inject(DEADLINE, { optional: true });
  /** The ticket of the last login or logout. A login that was asked for before it has lost. */
  #lastCommandAt = 0;
  /** Why another tab ends a sign-in. Keep the first reason that was received. */
  #heard?: { id?: string; reason: SignOutReason };
  readonly #changed = new Wakeup();

  constructor() {
    this.#record.news$.subscribe(({ note, id }) => {
      const endedId = id ?? this.session?.id;
      if (note && endedId !== this.#heard?.id) this.#heard = { id: endedId, reason: note };
      // A logout counts even where the session has ended already.
      if (note === 'logout' && this.now.phase === 'signed-out' && !this.session) {
        this.#enter({ phase: 'signed-out', reason: note });
      }
      void this.sync();
    });
  }

  get now(): ViewState {
    return this.#now;
  }

  /** The record as this tab last saw it, whether or not the app sees it. */
  get session(): StoredSession | undefined {
    return this.now.session;
  }

  /** This tab's record, if that still holds the given sign-in. */
  latest({ id }: StoredSession): StoredSession | undefined {
    const { session } = this;
    return session?.id === id ? session : undefined;
  }

  /** Changes or ends a sign-in, if the record still holds it, and takes on the result. */
  dispatch(signIn: StoredSession, action: SignInAction): Promise<Update> {
    return this.#commit({ ...action, signIn });
  }

  /** Takes on what other tabs have stored. */
  sync(): Promise<Update> {
    return this.#commit({ type: 'read' });
  }

  /**
   * A login. The app sees it once it is saved, so that it may leave the page at once.
   * Resolves with false if a later login or a logout has overtaken it.
   */
  async begin(session: StoredSession, askedAt: number): Promise<boolean> {
    if (askedAt < this.#lastCommandAt) return false;
    this.#lastCommandAt = askedAt;
    const saving = this.#record.begin(session);
    // A session that lives in this tab's memory alone is there at once.
    if (this.#record.session !== session) await saving;
    if (askedAt < this.#lastCommandAt) return false;
    // A login during start-up emits `signed-in`. A session that a refresh has found does not.
    const { now } = this;
    if (now.phase === 'restoring' && !session.hasRenewed) this.#now = { ...now, atStartUp: false };
    this.#follow(session);
    return true;
  }

  /** A logout. The app sees it at once. Resolves with the session that was stored. */
  async end(reason: SignOutReason): Promise<StoredSession | null> {
    const saving = this.#record.end(reason);
    this.#lastCommandAt = ticket();
    this.#enter({ phase: 'signed-out', reason });
    return (await saving).before;
  }

  /** Ends the restore of a sign-in, however far it got, or of none if none was found. */
  finishRestore(signIn?: StoredSession): void {
    const { phase, session } = this.now;
    if (phase !== 'restoring' || session?.id !== signIn?.id) return;
    this.#enter(session ? restored(session) : { phase: 'signed-out' });
  }

  emit(event: AuthEvent): void {
    this.#page.zone.run(() => this.#events$.next(event));
  }

  nextChange(): Promise<unknown> {
    return this.#changed.next();
  }

  /** Resolves once the state meets a condition. */
  async until(isMet: () => boolean): Promise<void> {
    while (!isMet()) await this.nextChange();
  }

  lacksProfile(session: StoredSession): boolean {
    return !!this.#contract.profile && !session.profile;
  }

  deadlineOf(session: StoredSession): number {
    return this.#deadline?.(session) ?? Infinity;
  }

  /** Whether the token may be sent as it is. */
  isSendable(session: StoredSession, now = Date.now()): boolean {
    return now < expiryOf(session) && now < this.deadlineOf(session);
  }

  async #commit(action: Action): Promise<Update> {
    const update = await this.#record.dispatch(action);
    if (ngDevMode && 'signIn' in action && update.before?.id === action.signIn.id) {
      warnIfRenamed(update.before, this.#record.session, this.#contract);
    }
    this.#follow(this.#record.session, update.endReason);
    return update;
  }

  #follow(session: StoredSession | null, ownReason?: SignOutReason): void {
    const before = this.now;
    if (session) {
      if (session === before.session) return;
      this.#enter(
        stateWith(before, session, this.isSendable(session) && !this.lacksProfile(session)),
      );
    } else if (before.session) {
      this.#enter({ phase: 'signed-out', ...this.#causeOfEnd(before.session, ownReason) });
    }
  }

  #causeOfEnd({ id }: StoredSession, own?: SignOutReason): { reason: SignOutReason; by?: Ender } {
    const heard = this.#heard?.id === id ? this.#heard.reason : undefined;
    if (own && heard !== 'logout') return { reason: own };
    if (heard) return { reason: heard, by: 'other-tab' };
    return { reason: 'logout', by: 'storage' };
  }

  /** In one run of the zone, so that no template is checked before all listeners have heard. */
  #enter(after: TabState): void {
    this.#page.zone.run(() => untracked(() => this.#set(after)));
  }

  #set(after: TabState): void {
    const before = this.#now;
    const user = userOf(shownIn(after), before.user, this.#contract);
    const next: ViewState = { ...after, user, endReason: endReasonAfter(before, after) };
    const now = (this.#now = this.#adjusters.reduce((each, adjust) => adjust(each), next));
    this.#state.set(now);
    this.#changed.fire();
    this.#changes$.next(now);
    for (const event of eventsBetween(before, now)) this.emit(event);
  }
}
