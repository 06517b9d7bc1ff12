import { DestroyRef, Injectable, inject, signal } from '@angular/core';
import type { MockMail, MockSettings } from 'ngx-bearer/msw';
import { BACKEND } from './chosen-backend';

const LOOK_EVERY_MS = 400;

const equal = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The mock server's state. Any tab, page or story may change it, so the lab keeps looking. */
@Injectable({ providedIn: 'root' })
export class ServerView {
  private readonly server = inject(BACKEND).server;
  readonly settings = signal<MockSettings>({}, { equal });
  readonly mails = signal<MockMail[]>([], { equal });

  constructor() {
    const timer = setInterval(() => void this.look(), LOOK_EVERY_MS);
    inject(DestroyRef).onDestroy(() => clearInterval(timer));
    void this.look();
  }

  async look(): Promise<void> {
    this.settings.set(await this.server.settings());
    this.mails.set(await this.server.mailbox());
  }
}
