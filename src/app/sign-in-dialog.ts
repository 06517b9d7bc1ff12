import {
  ChangeDetectionStrategy,
  Component,
  DOCUMENT,
  DestroyRef,
  type ElementRef,
  afterNextRender,
  inject,
  viewChild,
} from '@angular/core';
import { AuthService } from 'ngx-bearer';
import { SignInForm } from './sign-in-form';

/** Covers a locked page. A modal dialog also keeps the keyboard and screen readers out of it. */
@Component({
  selector: 'app-sign-in-dialog',
  imports: [SignInForm],
  template: `
    <dialog
      #dialog
      aria-labelledby="locked"
      closedby="none"
      (cancel)="$event.preventDefault()"
      (close)="cover()"
    >
      <h2 id="locked">Your session has ended</h2>
      <p class="muted">Sign in again to go on where you were. Your work is still here.</p>
      <app-sign-in-form />
      <button type="button" (click)="auth.logout()">Discard it and sign out</button>
    </dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignInDialog {
  protected readonly auth = inject(AuthService);
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');

  constructor() {
    afterNextRender(() => this.cover());
    // A dialog that is removed, and not closed, does not give the focus back.
    const focused = inject(DOCUMENT).activeElement as HTMLElement | null;
    inject(DestroyRef).onDestroy(() => focused?.focus());
  }

  /** Also after a browser has closed it, as some do at a second Escape. */
  protected cover(): void {
    this.dialog().nativeElement.showModal();
  }
}
