import { Injectable, inject } from '@angular/core';
import {
  SESSION_KIND,
  SETTINGS,
  SessionState,
  type StoredSession,
  type TabState,
} from '../../core';
import { explainNoSession, explainSignOut, explainWait } from './explain-sign-out';
import { Tracer } from './tracer';

/** Reports sign-ins and sign-outs. */
@Injectable()
export class TracedSession {
  readonly #kind = inject(SESSION_KIND);
  readonly #settings = inject(SETTINGS);
  readonly #tracer = inject(Tracer);
  #before: TabState = inject(SessionState).now;

  constructor() {
    inject(SessionState).changes$.subscribe((state) => this.#follow(state));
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
    if (session && !reason && before.phase !== 'signed-out') {
      const why = explainWait(this.#tracer.troubles);
      const title = 'The session is not restored yet';
      this.#tracer.entries$.next({ id: `waiting:${session.id}`, kind: 'request', title, why });
    } else if (session && reason) {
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
        title: by !== 'storage' ? `Signed out: ${reason}` : 'Signed out',
        why: explainSignOut(ending, Date.now()),
        reason,
        isSecondHand: !!by,
      });
    } else if (before.phase === 'restoring' && !reason) {
      const why = explainNoSession(this.#settings);
      this.#tracer.entries$.next({ id: 'start', kind: 'no-session', title: 'No session', why });
    }
  }
}
