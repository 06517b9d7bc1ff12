import {
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  afterRenderEffect,
  viewChild,
} from '@angular/core';
import { injectStepUp } from 'ngx-bearer';
import { injectPasskeys } from 'ngx-bearer/passkeys';
import { AUTH_UI } from '../auth-ui';
import { passkeyContract } from './passkey-contract';

/** It is open while a request waits for the user to confirm who they are. */
@Component({
  selector: 'app-step-up-dialog',
  imports: [AUTH_UI],
  styles: `
    dialog {
      width: 100%;
      max-width: none;
      padding: 0;
      border: 0;
      background: none;
    }
    dialog::backdrop {
      background: rgb(0 0 0 / 55%);
    }
  `,
  template: `
    <dialog #dialog aria-labelledby="step-up-title" (cancel)="stepUp.cancel()">
      @if (stepUp.step()) {
        <app-auth-card>
          <h2 id="step-up-title">Confirm that it is you</h2>
          <app-auth-step [form]="stepUp" [passkeys]="passkeys">Cancel</app-auth-step>
        </app-auth-card>
      }
    </dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StepUpDialog {
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');
  protected readonly stepUp = injectStepUp();
  protected readonly passkeys = injectPasskeys(passkeyContract);

  constructor() {
    // Before the form takes the focus, so that the dialog gives it back to whoever had it.
    afterRenderEffect({
      write: () => {
        const dialog = this.dialog().nativeElement;
        if (!this.stepUp.step()) dialog.close();
        else if (!dialog.open) dialog.showModal();
      },
    });
  }
}
