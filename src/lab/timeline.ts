import { Injectable, signal } from '@angular/core';

const SHOWN = 60;

export type Step =
  'held' | 'sent' | 'refused' | 'replayed' | 'refreshed' | 'done' | 'failed' | 'cancelled';

/** One request, from the caller's side. */
export interface Entry {
  id: string;
  tab: string;
  at: number;
  label: string;
  steps: Step[];
  status?: number;
}

/** The requests of all the demo's tabs, newest first. */
@Injectable({ providedIn: 'root' })
export class Timeline {
  /** A short name for this tab. */
  readonly tab = Math.random().toString(36).slice(2, 5).toUpperCase();
  readonly entries = signal<readonly Entry[]>([]);
  /** The last exchange of this tab, as text. */
  readonly exchange = signal('');
  private readonly channel = new BroadcastChannel('ngx-bearer-demo:timeline');
  private count = 0;

  constructor() {
    this.channel.onmessage = ({ data }: MessageEvent<Entry>) => this.show(data);
  }

  begin(label: string): Entry {
    return { id: `${this.tab}-${++this.count}`, tab: this.tab, at: Date.now(), label, steps: [] };
  }

  add(entry: Entry, step: Step, status?: number): void {
    entry.steps = [...entry.steps, step];
    entry.status = status;
    const snapshot = { ...entry };
    // A request may start while a template is being checked, when no signal may be written.
    queueMicrotask(() => this.show(snapshot));
    this.channel.postMessage(snapshot);
  }

  private show(entry: Entry): void {
    this.entries.update((entries) =>
      (entries.some(({ id }) => id === entry.id)
        ? entries.map((known) => (known.id === entry.id ? entry : known))
        : [entry, ...entries]
      ).slice(0, SHOWN),
    );
  }
}
