import { Injectable, inject } from '@angular/core';
import { AuthService } from 'ngx-bearer';

const KEY = 'ngx-bearer-demo:unsaved';

export interface Draft {
  title: string;
  text: string;
}

/** Keeps what a user has typed in this tab, until they sign out or another user opens the page. */
@Injectable({ providedIn: 'root' })
export class UnsavedDraft {
  private readonly auth = inject(AuthService);

  constructor() {
    this.auth.events$.subscribe((event) => {
      if (event.type === 'signed-out' && event.reason === 'logout') sessionStorage.removeItem(KEY);
    });
  }

  read(): Draft {
    const kept = JSON.parse(sessionStorage.getItem(KEY) ?? 'null');
    if (kept?.owner && kept.owner === this.auth.userId()) return kept.draft;
    sessionStorage.removeItem(KEY);
    return { title: '', text: '' };
  }

  keep(draft: Draft): void {
    sessionStorage.setItem(KEY, JSON.stringify({ owner: this.auth.userId(), draft }));
  }
}
