import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { CookieTurns } from '../kinds/cookie-turns';
import { newId } from '../platform/ids';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import {
  type Lease,
  type LeaseState,
  type LeaseWatch,
  holderOf,
  leaseState,
} from '../record/lease';
import { type LeasePurpose, needsLease } from '../record/reduce';
import type { StoredSession } from '../record/stored-session';
import { SessionState } from '../session/session-state';
import { Presence } from '../storage/presence';
import { SharedRecord } from '../storage/shared-record';

/** How often a waiter looks whether the holder's page still lives. */
const LOOK_EVERY_MS = 250;

/** The lease, in this tab's hands. */
export interface HeldLease {
  /** The record with this tab's lease in it. */
  session: StoredSession;
  /** The record as it was just before. */
  before: StoredSession;
  /** Call it once the lease is out of the record. Until then, waiters see that this page lives. */
  release(): void;
}

/**
 * The right to refresh: a lease in the record, good for `timeoutMs`. Unlike a Web Lock alone it
 * works on plain HTTP, and a frozen tab can't keep it.
 */
export class RefreshLease {
  readonly #alive = inject(Page).alive;
  readonly #timers = inject(Timers);
  readonly #presence = inject(Presence);
  readonly #turns = inject(CookieTurns);
  readonly #record = inject(SharedRecord);
  readonly #state = inject(SessionState);
  readonly watch: LeaseWatch = { leaseMs: inject(SETTINGS).timeoutMs, deadHolder: '' };

  stateOf(lease: Lease): LeaseState {
    return leaseState(lease, this.watch, Date.now());
  }

  isHeld(lease: Lease): boolean {
    return this.stateOf(lease).is === 'held';
  }

  /** Like `stateOf`, after a look at whether the holder's page lives. */
  async look(lease: Lease): Promise<LeaseState> {
    const holder = holderOf(lease);
    if (holder && (await this.#presence.isGone(holder))) this.watch.deadHolder = holder;
    return this.stateOf(lease);
  }

  /**
   * Waits until the lease is free, and takes it if the purpose still needs it.
   * Resolves with nothing if it does not, or if the sign-in is over.
   */
  async take(stale: StoredSession, purpose?: LeasePurpose): Promise<HeldLease | undefined> {
    const name = newId();
    const release = await this.#announce(stale, name, purpose);
    // This tab waits as long as a lease that began now would last.
    const patience = { leasedAt: Date.now() };
    let lease: HeldLease | undefined;
    try {
      await this.look(this.#state.session ?? stale);
      for (;;) {
        const { before } = await (purpose
          ? this.#state.dispatch(stale, { type: purpose, holder: name, watch: this.watch })
          : this.#state.sync());
        const session = this.#state.latest(stale);
        if (!before || !session) return undefined;
        // A tab that slept between taking the lease and getting here may hold a spent token.
        if (holderOf(session) === name && this.isHeld(session)) {
          this.#presence.forget(holderOf(before));
          return (lease = { session, before, release });
        }
        const isNeeded = purpose && needsLease(session, purpose, stale, Date.now());
        if (!this.isHeld(session) && !isNeeded) return undefined;
        if (holderOf(session) !== name) await this.#waitForHolder(session, patience);
      }
    } finally {
      if (!lease) release();
    }
  }

  /** Resolves when no tab holds the lease, and this one has read what the last holder saved. */
  whenFree(session: StoredSession): Promise<unknown> {
    return this.take(session);
  }

  /** Lets the other tabs see this one, apart from the record. Resolves with the function that ends that. */
  async #announce(
    { id }: StoredSession,
    name: string,
    purpose?: LeasePurpose,
  ): Promise<() => void> {
    // A mere read of the record sets no cookie, and so takes no turn.
    const endTurn = purpose
      ? await new Promise<() => void>(
          (start) => void this.#turns.inTurn('refresh', () => new Promise<void>(start)),
        )
      : undefined;
    const releases = await Promise.all([
      // Show the page before its lease is written, or a waiter could take this page for dead.
      this.#presence.show(name),
      // A tab whose store is down can't write its lease. So until a lease is stored, a Web Lock
      // keeps other tabs out.
      this.#state.session?.leasedAt
        ? undefined
        : this.#presence.hold(id, () =>
            this.#timers.sleep(this.watch.leaseMs, this.#state.nextChange()),
          ),
    ]);
    const releaseAll = (): void => [endTurn, ...releases].forEach((release) => release?.());
    // Keep them until the store has the new tokens, which may be in memory alone.
    return () => this.#record.afterStoreRecovery(releaseAll);
  }

  /** Resolves when the record has changed, the lease has lapsed or its holder has died. */
  async #waitForHolder(session: StoredSession, patience: Lease): Promise<void> {
    if (this.#alive.aborted || !this.isHeld(patience)) {
      throw new AuthError('unavailable', ngDevMode && "Another tab's refresh got no answer.");
    }
    for (;;) {
      const states = [await this.look(session), this.stateOf(patience)];
      const until = Math.min(...states.map((state) => (state.is === 'held' ? state.until : 0)));
      if (!until || this.#state.session !== session || this.#alive.aborted) return;
      const wait = Math.min(until - Date.now(), LOOK_EVERY_MS);
      await this.#timers.sleep(wait, this.#state.nextChange());
    }
  }
}
