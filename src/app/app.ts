import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { AuthService } from 'ngx-bearer';
import { endNotice } from './end-notice';
import { focusHeadings } from './focus-heading';
import { UnsavedDraft } from './unsaved-draft';
import { IdleCountdown } from './idle-countdown';
import { OFFERS } from './offers';
import { SignInDialog } from './sign-in-dialog';

@Component({
  selector: 'app-root',
  imports: [IdleCountdown, RouterLink, RouterLinkActive, RouterOutlet, SignInDialog],
  templateUrl: './app.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly auth = inject(AuthService);
  private readonly roles = inject(OFFERS).roles;
  private readonly lastEvent = toSignal(this.auth.events$);

  protected readonly links = [
    { path: '/', label: 'Home' },
    { path: '/profile', label: 'Profile' },
    ...(this.roles.includes('editor') ? [{ path: '/editor', label: 'Drafts' }] : []),
    ...(this.roles.includes('admin') ? [{ path: '/admin', label: 'Admin' }] : []),
  ];

  protected readonly notice = computed(() => {
    if (this.auth.status() !== 'signed-out') return '';
    return this.lastEvent()?.type === 'refresh-failed'
      ? 'The server is down, so your session can’t be restored yet. The app keeps trying.'
      : endNotice(this.auth.signOutReason());
  });

  constructor() {
    focusHeadings();
    // It must hear of a sign-out on any page.
    inject(UnsavedDraft);
  }
}
