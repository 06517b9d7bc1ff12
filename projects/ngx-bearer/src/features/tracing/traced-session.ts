import { Injectable, inject } from '@angular/core';
import { distinctUntilChanged, skip, startWith } from 'rxjs';
import {
  SESSION_KIND,
  SessionState,
  SharedRecord,
  type StoredSession,
  type TabState,
  newId,
} from '../../core';
import { explainNoSession, explainSignOut } from './explain-sign-out';
import { Tracer } from './tracer';

const STORE_DOWN = {
  title: 'The store is down',
  steps: ['failed'],
  why: 'This tab keeps the session in memory, and tries the store again.',
} as const;
const STORE_BACK = { title: 'The store is back', steps: ['done'] } as const;

/** Reports sign-ins, sign-outs and the store's faults. */
@Injectable()
export class TracedSession {
  readonly #kind = inject(SESSION_KIND);
  readonly #tracer = inject(Tracer);
  #before: TabState = inject(SessionState).now;

  constructor() {
    inject(SessionState).changes$.subscribe((state) => this.#follow(state));
    inject(SharedRecord)
      .isDown$.pipe(startWith(false), distinctUntilChanged(), skip(1))
      .subscribe((isDown) =>
        this.#tracer.entries$.next({
          id: newId(),
          kind: 'request',
          ...(isDown ? STORE_DOWN : STORE_BACK),
        }),
      );
  }

  #follow(after: TabState): void {
    const before = this.#before;
    this.#before = after;

    if (after.phase === 'signed-in') this.#noteSignIn(before, after.session);
    if (after.phase === 'signed-out') this.#noteSignOut(before, after);
    this.#tracer.follow(after.session);
  }

  #noteSignIn(before: TabState, { id }: StoredSession): void {
    if (before.phase === 'signed-in' && before.session.id === id) return;
    const isRestored = before.phase === 'restoring' && before.atStartUp;
    const title = isRestored ? 'Session restored' : 'Signed in';
    this.#tracer.entries$.next({ id: `in:${id}`, kind: 'signed-in', title });
  }

  #noteSignOut(before: TabState, { reason, by }: TabState & { phase: 'signed-out' }): void {
    const { session } = before;
    if (session && (reason || before.phase !== 'signed-out')) {
      const ending = {
        session,
        reason,
        by,
        renewable: this.#kind.renewable(session),
        ...this.#tracer.troubles,
      };
      this.#tracer.entries$.next({
        id: `out:${session.id}`,
        kind: 'signed-out',
        title: reason && by !== 'storage' ? `Signed out: ${reason}` : 'Signed out',
        why: explainSignOut(ending, Date.now()),
        reason,
        isSecondHand: !!by,
      });
    } else if (before.phase === 'restoring' && !reason) {
      const why = explainNoSession(this.#kind);
      this.#tracer.entries$.next({ id: 'start', kind: 'no-session', title: 'No session', why });
    }
  }
}
