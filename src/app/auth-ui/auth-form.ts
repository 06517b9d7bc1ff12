import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  Injector,
  type Signal,
  afterNextRender,
  computed,
  effect,
  inject,
  input,
  linkedSignal,
  output,
  signal,
  untracked,
} from '@angular/core';
import type { FormGroup } from '@angular/forms';
import type { AuthError } from 'ngx-bearer';
import { type FieldErrors, showFieldErrors } from 'ngx-bearer/account';
import { AuthFailure } from './auth-failure';

/** What injectLogin(), injectAccount() and the like have in common. */
interface CallState {
  busy: Signal<boolean>;
  error: Signal<AuthError | null>;
  fieldErrors?: Signal<FieldErrors>;
}

/** A form with its button. It puts the server's errors under their fields, and the focus on the first. */
@Component({
  selector: 'app-auth-form',
  imports: [AuthFailure],
  template: `
    <form method="post" novalidate (input)="isEdited.set(true)" (submit)="submit($event)">
      <ng-content />
      <app-auth-failure [error]="failure()">
        <ng-content select="[refusal]">That was not accepted.</ng-content>
      </app-auth-failure>
      @for (message of strays(); track $index) {
        <p role="alert" class="auth-error">{{ message }}</p>
      }
      <button type="submit" class="auth-primary" [attr.aria-disabled]="state().busy()">
        <ng-content select="[action]" />
      </button>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AuthForm {
  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly injector = inject(Injector);
  readonly group = input.required<FormGroup>();
  readonly state = input.required<CallState>();
  readonly takesFocus = input(true);
  readonly send = output();

  /** Until then, no field is marked as wrong. */
  readonly wasSubmitted = signal(false);
  private readonly error = computed(() => (this.wasSubmitted() ? this.state().error() : null));
  private readonly fieldErrors = computed(
    () => (this.error() && this.state().fieldErrors?.()) ?? {},
  );
  protected readonly isEdited = linkedSignal({ source: this.error, computation: () => false });
  /** The server's messages for fields that this form lacks. */
  protected readonly strays = signal<readonly string[]>([]);
  protected readonly failure = computed(() =>
    this.isEdited() || Object.keys(this.fieldErrors()).length ? null : this.error(),
  );

  constructor() {
    afterNextRender(
      () =>
        this.takesFocus() &&
        this.element.querySelector<HTMLElement>('input:not([hidden])')?.focus(),
    );
    effect(() => {
      const errors = this.fieldErrors();
      untracked(() => this.strays.set(showFieldErrors(this.group(), errors)));
      if (Object.keys(errors).length) this.focusFirstError();
    });
  }

  /** Empties the fields, for a form that stays after a success. */
  clear(): void {
    this.wasSubmitted.set(false);
    this.group().reset();
  }

  protected submit(event: Event): void {
    event.preventDefault();
    if (this.state().busy()) return;
    showFieldErrors(this.group(), {});
    this.wasSubmitted.set(true);
    if (this.group().valid) this.send.emit();
    else this.focusFirstError();
  }

  private focusFirstError(): void {
    const focus = (): void => this.element.querySelector<HTMLElement>('.ng-invalid')?.focus();
    afterNextRender(focus, { injector: this.injector });
  }
}
