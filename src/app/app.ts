import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { AuthService, type SignOutReason } from 'ngx-bearer';
import { IdleCountdown } from './idle-countdown';
import { SignInDialog } from './sign-in-dialog';

const NOTICES: Record<SignOutReason, string> = {
  logout: '',
  expired: 'Your session has expired.',
  rejected: 'The server has ended your session.',
  idle: 'You were signed out after a time without activity.',
};

@Component({
  selector: 'app-root',
  imports: [IdleCountdown, RouterLink, RouterLinkActive, RouterOutlet, SignInDialog],
  templateUrl: './app.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly auth = inject(AuthService);
  protected readonly notice = signal('');
  protected readonly links = [
    { path: '/', label: 'Home' },
    { path: '/profile', label: 'Profile' },
    { path: '/editor', label: 'Drafts' },
    { path: '/admin', label: 'Admin' },
  ];

  constructor() {
    this.auth.events$.pipe(takeUntilDestroyed()).subscribe((event) => {
      if (event.type === 'signed-out') this.notice.set(NOTICES[event.reason]);
      if (event.type === 'signed-in') this.notice.set('');
    });
  }
}
