import {
  ChangeDetectionStrategy,
  Component,
  DOCUMENT,
  DestroyRef,
  EnvironmentInjector,
  afterNextRender,
  inject,
} from '@angular/core';
import { AuthService } from 'ngx-bearer';
import { AuthCard } from './auth-ui/auth-card';
import { endNotice } from './end-notice';
import { SignInForm } from './sign-in-form';

/** Stands in the place of a locked page. */
@Component({
  selector: 'app-sign-in-dialog',
  imports: [AuthCard, SignInForm],
  template: `
    <app-auth-card role="dialog" aria-labelledby="locked">
      <h1 id="locked">Your session has ended</h1>
      <p>
        {{ endNotice(auth.signOutReason()) }} Sign in again to go on where you were. Your work is
        still here.
      </p>
      <app-sign-in-form />
      <button type="button" (click)="auth.logout()">Discard it and sign out</button>
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignInDialog {
  protected readonly auth = inject(AuthService);
  protected readonly endNotice = endNotice;

  constructor() {
    // The focus goes back once the page shows again.
    const focused = inject(DOCUMENT).activeElement as HTMLElement | null;
    const injector = inject(EnvironmentInjector);
    inject(DestroyRef).onDestroy(() =>
      queueMicrotask(() => afterNextRender(() => focused?.focus(), { injector })),
    );
  }
}
