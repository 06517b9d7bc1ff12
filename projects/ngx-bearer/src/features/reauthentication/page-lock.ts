import { HttpErrorResponse, type HttpHeaders } from '@angular/common/http';
import {
  EnvironmentInjector,
  computed,
  inject,
  runInInjectionContext,
  signal,
  untracked,
} from '@angular/core';
import { EventType, Router } from '@angular/router';
import { type Observable, Subject, type Subscription, catchError, concatMap, defer } from 'rxjs';
import {
  type AuthEvent,
  Page,
  SETTINGS,
  SessionState,
  type SessionView,
  type ShownUser,
  type SignOutReason,
  Timers,
  type ViewState,
  pathOf,
} from '../../core';
import { HeldRequests } from './held-requests';

interface Lock {
  /** The last state with a user, which the app goes on seeing. */
  shown: ViewState;
  reason: SignOutReason;
  path: string;
  navigations: Subscription;
}

/** Shows the app a session that has ended, until its user is back or the page is given up. */
export class PageLock implements SessionView {
  readonly #contract = inject(SETTINGS).contract;
  readonly #injector = inject(EnvironmentInjector);
  readonly #zone = inject(Page).zone;
  readonly #real = inject(SessionState);
  readonly #held: HeldRequests;
  readonly #when: () => boolean;
  readonly #lock = signal<Lock | undefined>(undefined);
  readonly #events$ = new Subject<AuthEvent>();
  #before = this.#real.now;
  #requests = 0;

  readonly state = computed(() => this.#lock()?.shown ?? this.#real.state());
  readonly isLocked = computed(() => !!this.#lock());
  readonly events$ = this.#events$.asObservable();

  constructor(holdMs: number, when: () => boolean) {
    this.#held = new HeldRequests(inject(Timers), holdMs);
    this.#when = when;
    this.#real.changes$.subscribe((state) => this.#follow(state));
    this.#real.events$.subscribe((event) => {
      if (!untracked(this.isLocked)) this.#events$.next(event);
      else if (event.type === 'signed-in') this.#unlock();
    });
  }

  get now(): ViewState {
    return untracked(this.state);
  }

  aroundRequest<T>(sending$: Observable<T>, headers: HttpHeaders): Observable<T> {
    if (this.#hasOwnToken(headers)) return sending$;
    return defer(() => {
      const place = ++this.#requests;
      const hold = (refusal?: HttpErrorResponse): Observable<T> =>
        this.#held.hold(place, refusal).pipe(concatMap(() => sending$));
      if (untracked(this.isLocked)) return hold();

      const { phase, session, user } = this.#real.now;
      if (phase !== 'signed-in') return sending$;

      return sending$.pipe(
        catchError((error: unknown) => {
          const isRefusal = error instanceof HttpErrorResponse && error.status === 401;
          if (!isRefusal || this.#real.latest(session) || this.#isReplaced(user)) throw error;
          if (untracked(this.isLocked)) return hold(error);
          throw error;
        }),
      );
    });
  }

  beforeGuard(url: string): void {
    const lock = untracked(this.#lock);
    if (lock && pathOf(url) !== lock.path) this.#giveUp(lock.reason);
  }

  giveUp(): void {
    const lock = untracked(this.#lock);
    if (lock) this.#giveUp(lock.reason);
  }

  #follow(state: ViewState): void {
    const before = this.#before;
    this.#before = state;
    if (state.phase !== 'signed-out' || !state.reason) return;
    if (state.reason === 'logout') return this.#giveUp(state.reason);
    if (before.phase !== 'signed-in' || !runInInjectionContext(this.#injector, this.#when)) return;

    const router = this.#injector.get(Router);
    // A navigation may run none of our guards, as one to a public page does.
    const navigations = router.events.subscribe((event) => {
      const isAllowed = event.type === EventType.GuardsCheckEnd && event.shouldActivate;
      if (isAllowed || event.type === EventType.NavigationEnd) this.beforeGuard(event.url);
    });
    this.#lock.set({ shown: before, reason: state.reason, path: pathOf(router.url), navigations });
  }

  #unlock(): void {
    const { user } = this.now;
    this.#open();
    const isSameUser = !this.#isReplaced(user);
    if (isSameUser) this.#held.sendAll();
    else this.#held.failAll();
    this.#events$.next({ type: isSameUser ? 'refreshed' : 'signed-in' });
  }

  /** Turns the lock, if there is one, into an ordinary sign-out. */
  #giveUp(reason: SignOutReason): void {
    if (!untracked(this.isLocked)) return;
    this.#open();
    this.#zone.run(() => {
      this.#held.failAll();
      this.#events$.next({ type: 'signed-out', reason });
    });
  }

  #open(): void {
    untracked(this.#lock)?.navigations.unsubscribe();
    this.#lock.set(undefined);
  }

  #isReplaced({ generation }: ShownUser): boolean {
    return generation !== this.now.user.generation;
  }

  #hasOwnToken(headers: HttpHeaders): boolean {
    const tokens = this.now.session?.tokens;
    return (
      !!tokens &&
      Object.entries(this.#contract.authorize(tokens)).some(
        ([name, value]) => headers.has(name) && value.includes(tokens.accessToken),
      )
    );
  }
}
