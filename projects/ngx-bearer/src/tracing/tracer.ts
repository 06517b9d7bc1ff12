import { Injectable, inject } from '@angular/core';
import { Subject } from 'rxjs';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { ifAllowed } from '../platform/if-allowed';
import { newId } from '../platform/new-id';
import type { StoredSession } from '../record/stored-session';
import { pathOf } from '../routing/app-url';
import { SessionState, type TabState } from '../session';
import { SharedRecord } from '../storage/shared-record';
import { type Troubles, explainNoSession, explainSignOut } from './explain-sign-out';
import { Secrets } from './secrets';
import type { TraceEntry } from './trace-entry';

const MAX_QUOTED_CHARS = 200;
const STORE_DOWN = {
  title: 'The store is down',
  steps: ['failed'],
  why: 'This tab keeps the session in memory, and tries the store again.',
} as const;
const STORE_BACK = { title: 'The store is back', steps: ['done'] } as const;

/** Gathers the entries of a trace, and writes those about the session itself. */
@Injectable()
export class Tracer {
  readonly #settings = inject(SETTINGS);
  readonly #state = inject(SessionState);
  #before: TabState = this.#state.now;
  #troubles: Troubles = {};

  readonly entries$ = new Subject<TraceEntry>();
  readonly secrets = new Secrets();

  constructor() {
    this.#state.changes$.subscribe((state) => this.#follow(state));
    inject(SharedRecord).isDown$.subscribe((isDown) =>
      this.entries$.next({ id: newId(), kind: 'request', ...(isDown ? STORE_DOWN : STORE_BACK) }),
    );
  }

  /** A URL without the parts that may hold a secret. */
  pathOf(url: string): string {
    return this.secrets.maskPath(pathOf(url)).slice(0, MAX_QUOTED_CHARS);
  }

  /** The server's own words, or nothing. */
  messageIn(reply?: Reply, credentials?: readonly string[]): string | undefined {
    // A success in plain text may be the token itself.
    if (!reply?.status || (reply.status < 400 && typeof reply.body === 'string')) return undefined;
    const message: unknown = ifAllowed(() => this.#settings.contract.readMessage(reply));
    if (typeof message !== 'string') return undefined;
    return `“${this.secrets.mask(message, credentials).slice(0, MAX_QUOTED_CHARS)}”`;
  }

  /** Keeps what may explain a sign-out, until the tokens are replaced. */
  noteTrouble(accessToken: string | undefined, trouble: Troubles): void {
    if (accessToken !== this.#state.session?.tokens.accessToken) return;
    this.#troubles = { ...this.#troubles, ...trouble };
  }

  #follow(after: TabState): void {
    const before = this.#before;
    this.#before = after;
    if (after.session) this.secrets.remember(after.session.tokens);
    if (after.phase === 'signed-in') this.#noteSignIn(before, after.session);
    if (after.phase === 'signed-out') this.#noteSignOut(before, after);
    if (after.session?.revision !== before.session?.revision) this.#troubles = {};
  }

  #noteSignIn(before: TabState, { id }: StoredSession): void {
    if (before.phase === 'signed-in' && before.session.id === id) return;
    const isRestored = before.phase === 'restoring' && before.atStartUp;
    const title = isRestored ? 'Session restored' : 'Signed in';
    this.entries$.next({ id: `in:${id}`, kind: 'signed-in', title });
  }

  #noteSignOut(before: TabState, { reason, by }: TabState & { phase: 'signed-out' }): void {
    const { session } = before;
    if (session && (reason || before.phase !== 'signed-out')) {
      const ending = { session, reason, by, ...this.#troubles };
      this.entries$.next({
        id: `out:${session.id}`,
        kind: 'signed-out',
        title: reason && by !== 'storage' ? `Signed out: ${reason}` : 'Signed out',
        why: explainSignOut(ending, this.#settings, Date.now()),
        reason,
        isSecondHand: !!by,
      });
    } else if (before.phase === 'restoring' && !reason) {
      const why = explainNoSession(this.#settings);
      this.entries$.next({ id: 'start', kind: 'no-session', title: 'No session', why });
    }
  }
}
