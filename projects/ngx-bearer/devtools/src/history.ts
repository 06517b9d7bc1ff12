import { DestroyRef, NgZone, inject, signal } from '@angular/core';
import type { AuthTrace, TraceEntry } from 'ngx-bearer';
import { Memory } from './memory';
import { type Row, merged } from './row';

const MAX_ROWS = 100;

/** What has happened in all of the app's tabs, newest first. */
export class History {
  readonly #rows = signal<readonly Row[]>([]);
  readonly #lastSignOut = signal<Row | undefined>(undefined);
  #channel?: BroadcastChannel;

  /** A short name for this tab. */
  readonly tab = Math.random().toString(36).slice(2, 5).toUpperCase();
  readonly memory: Memory;
  readonly rows = this.#rows.asReadonly();
  readonly lastSignOut = this.#lastSignOut.asReadonly();

  constructor({ storageKey, entries$ }: AuthTrace) {
    const name = `ngx-bearer:${storageKey}:devtools`;
    this.memory = new Memory(name);
    this.#lastSignOut.set(this.memory.read().lastSignOut);
    inject(NgZone).runOutsideAngular(() => this.#joinTabs(name));
    const subscription = entries$.subscribe((entry) => this.#add(entry));
    inject(DestroyRef).onDestroy(() => {
      subscription.unsubscribe();
      this.#channel?.close();
    });
  }

  clear(): void {
    this.#rows.set([]);
  }

  #joinTabs(name: string): void {
    try {
      this.#channel = new BroadcastChannel(name);
      this.#channel.onmessage = ({ data }: MessageEvent<Row>) => this.#show(data);
    } catch {
      // Where channels are denied, each tab shows its own rows.
    }
  }

  #add(entry: TraceEntry): void {
    if (entry.kind === 'no-session') {
      if (!this.memory.read().isSignedIn) return;
      entry = { ...entry, id: `lost:${this.tab}`, kind: 'signed-out', title: 'Signed out' };
    }
    const row = { ...entry, tab: this.tab, at: Date.now() };
    // Saved at once, since an app may leave the page as it signs out.
    if (row.kind === 'signed-out') {
      this.memory.write({
        isSignedIn: false,
        lastSignOut: merged(this.memory.read().lastSignOut, row),
      });
    }
    // Each tab reports a sign-in for itself.
    if (row.kind === 'signed-in') this.memory.write({ isSignedIn: true });
    else if (!row.isSecondHand) this.#channel?.postMessage(row);
    // A request may start while a template is being checked, when no signal may be written.
    queueMicrotask(() => this.#show(row));
  }

  #show(row: Row): void {
    if (row.kind === 'signed-out') {
      const last = merged(this.#lastSignOut(), row);
      this.#lastSignOut.set(last);
      // Another tab's write may have crossed this one's.
      if (!last.isSecondHand) this.memory.write({ lastSignOut: last });
    }
    this.#rows.update((rows) =>
      rows.some(({ id }) => id === row.id)
        ? rows.map((known) => (known.id === row.id ? merged(known, row) : known))
        : [row, ...rows].slice(0, MAX_ROWS),
    );
  }
}
